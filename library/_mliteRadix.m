%mliteRadix ; Whole numbers from one base to another. They are worked on as text, so they may have any number of digits.
 quit
convert(text,from,to) ; Converts the digits up to the first that is none in the base from. A negative number gives "".
 new at,carry,digits,place,result
 quit:$extract(text)="-" ""
 set digits=0
 for at=1:1:$length(text) set carry=$$value($extract(text,at)) quit:(carry<0)!(carry'<from)  do
 . ; digits(1) is the least significant.
 . for place=1:1:digits set carry=digits(place)*from+carry,digits(place)=carry#to,carry=carry\to
 . for  quit:'carry  set digits($increment(digits))=carry#to,carry=carry\to
 quit:'digits 0
 set result=""
 for place=digits:-1:1 set result=result_$$digit(digits(place))
 quit result
padded(decimal,base,width) ; A decimal in at least so many digits. A negative one is the complement, as a computer keeps it.
 new at,isNegative,last,result
 set isNegative=decimal<0
 if decimal'?.1"-"1.N set decimal=decimal\1
 set result=$$convert($translate(decimal,"-"),10,base)
 set result=$translate($justify(result,$select(width>0:width,1:1))," ",0)
 quit:'isNegative result
 ; The zeros at the end stay, the digit before them is negated, and the others are inverted.
 set last=$length($translate(result,0,"","R"))
 for at=1:1:last set $extract(result,at)=$$digit(base-(at<last)-$$value($extract(result,at)))
 quit result
digit(value) quit $extract("0123456789ABCDEF",value+1)
value(digit) ; Less than 0 if it is no digit.
 quit $find("0123456789ABCDEF",$translate(digit,"abcdef","ABCDEF"))-2
