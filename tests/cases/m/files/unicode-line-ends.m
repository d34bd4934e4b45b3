 set f="t.txt" open f:newversion use f write "a",*13,*10,"b",*13,"c",*12,"d",$char(133),"e",$char(8232),"f",*13,*13,*10 set $x=0 close f
 open f:readonly use f for  read x quit:$zeof  set line($increment(n))=x_$key
 use f:rewind read *a,*b,*c,d#3 close f zwrite line,a,b,c,d
