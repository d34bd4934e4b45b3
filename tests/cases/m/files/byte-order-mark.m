 set f="t.txt" open f:newversion use f write $char(65279),"a",!,$char(65279),"b",! close f
 open f:readonly use f read a,b use f:rewind read c close f zwrite a,b,c
