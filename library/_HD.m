%HD ; Converts %HD from hexadecimal to decimal.
 set %HD=$$FUNC(%HD)
 quit
INT ; Asks for the number. The prompt is spelled as GT.M spells it.
 read !,"Hexidecimal: ",%HD
 set %HD=$$FUNC(%HD)
 quit
FUNC(hex) ; The same as a function.
 quit $$convert^%mliteRadix(hex,16,10)
