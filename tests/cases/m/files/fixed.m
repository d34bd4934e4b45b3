 set f="t.txt" open f:(newversion:fixed:recordsize=4) use f write "ab",!,"cdefg",! close f
 open f:(readonly:fixed:recordsize=4) use f read a,b,c close f write a,"|",b,"|",c,"|",!
