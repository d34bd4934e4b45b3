%OD ; Converts %OD from octal to decimal.
 set %OD=$$FUNC(%OD)
 quit
INT ; Asks for the number.
 read !,"Octal: ",%OD
 set %OD=$$FUNC(%OD)
 quit
FUNC(octal) ; The same as a function.
 quit $$convert^%mliteRadix($get(octal),8,10)
