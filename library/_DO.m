%DO ; Converts %DO from decimal to octal, in %DL digits or 12.
 set %DO=$$FUNC($get(%DO),$get(%DL,12))
 quit
INT ; Asks for the number and the digits.
 new digits
 read !,"Decimal: ",%DO,!,"Digits:  ",digits
 set %DO=$$FUNC(%DO,$select(digits="":12,1:digits))
 quit
FUNC(decimal,digits) ; The same as a function.
 quit $$padded^%mliteRadix($get(decimal),8,$get(digits,12))
