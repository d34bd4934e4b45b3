 set f="t.txt" open f:newversion use f for i=1:1:40000 write "a",*13,!
 close f open f:readonly use f for  read x quit:$zeof  set n($zwrite(x_$key))=$get(n($zwrite(x_$key)))+1
 close f zwrite n
