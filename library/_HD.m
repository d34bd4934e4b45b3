%HD ; Hexadecimal to decimal.
 set %HD=$$FUNC(%HD) quit
INT read !,"Hexadecimal: ",%HD set %HD=$$FUNC(%HD) quit
FUNC(hex) ; The decimal is multiplied as text, so it may have any number of digits.
 new at,carry,decimal,digit
 quit:$extract(hex)="-" ""
 set decimal=0
 for at=1:1:$length(hex) set carry=$find("0123456789ABCDEF",$zconvert($extract(hex,at),"U"))-2 quit:carry<0  do
 . for digit=$length(decimal):-1:1 set carry=$extract(decimal,digit)*16+carry,$extract(decimal,digit)=carry#10,carry=carry\10
 . set:carry decimal=carry_decimal
 quit decimal
