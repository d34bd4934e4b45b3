 write $s(0:1,"1a":2,1:3),! set x=0 write $s(x:1)
