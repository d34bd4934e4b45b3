%HEX2UTF ; Sets %S to the string whose bytes %U has in hexadecimal.
 set %S=$$FUNC(%U)
 quit
INT ; Asks for the bytes.
 new hex
 read !,"Hexadecimal byte stream: ",hex
 set %S=$$FUNC(hex)
 quit
FUNC(hex) ; The same as a function.
 new at,text
 set text=""
 for at=1:2:$length(hex) set text=text_$zchar($$FUNC^%HD($extract(hex,at,at+1)))
 quit text
