 set x=0 write "before",! write 1/x
