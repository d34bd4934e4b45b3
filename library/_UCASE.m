%UCASE ; To upper case.
 set %S=$$FUNC(%S) quit
INT new text read !,"String: ",text write !,"Upper: ",$$FUNC(text),! quit
FUNC(text) quit $zconvert(text,"U")
