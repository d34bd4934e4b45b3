%DH ; Converts %DH from decimal to hexadecimal, in %DL digits or 8.
 set %DH=$$FUNC($get(%DH),$get(%DL,8))
 quit
INT ; Asks for the number and the digits.
 new digits
 read !,"Decimal: ",%DH,!,"Digits:  ",digits
 set %DH=$$FUNC(%DH,$select(digits="":8,1:digits))
 quit
FUNC(decimal,digits) ; The same as a function.
 quit $$padded^%mliteRadix($get(decimal),16,$get(digits,8))
