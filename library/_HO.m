%HO ; Converts %HO from hexadecimal to octal.
 set %HO=$$FUNC(%HO)
 quit
INT ; Asks for the number.
 read !,"Hexadecimal: ",%HO
 set %HO=$$FUNC(%HO)
 quit
FUNC(hex) ; The same as a function.
 quit $$convert^%mliteRadix(hex,16,8)
