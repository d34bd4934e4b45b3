%LCASE ; To lower case.
 set %S=$$FUNC(%S) quit
INT new text read !,"String: ",text write !,"Lower: ",$$FUNC(text),! quit
FUNC(text) quit $zconvert(text,"L")
