%DH ; Decimal to hexadecimal.
 set %DL=$get(%DL,8),%DH=$$FUNC(%DH,%DL) quit
INT new digits read !,"Decimal: ",%DH,!,"Digits:  ",digits set %DH=$$FUNC(%DH,$select(digits="":8,1:digits)) quit
FUNC(decimal,width) ; The decimal is divided as text, so it may have any number of digits.
 new at,hex,isNegative,quotient,rest
 set width=$get(width,8),isNegative=decimal<0,hex=""
 if decimal'?.1"-"1.N set decimal=decimal\1
 set decimal=$translate(decimal,"-")
 for  quit:'decimal  do  set hex=$extract("0123456789ABCDEF",rest+1)_hex,decimal=quotient
 . set rest=0,quotient=""
 . for at=1:1:$length(decimal) set rest=rest*10+$extract(decimal,at),quotient=quotient_(rest\16),rest=rest#16
 set hex=$translate($justify(hex,$select(width>0:width,1:1))," ",0)
 quit:'isNegative hex
 ; Two's complement: the zeros at the end stay, the digit before them is negated, and the others are inverted.
 set at=$length($translate(hex,0,"","R"))
 quit $translate($extract(hex,1,at-1),"0123456789ABCDEF","FEDCBA9876543210")_$translate($extract(hex,at,$length(hex)),"123456789ABCDEF","FEDCBA987654321")
