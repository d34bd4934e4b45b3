 write $r(1),! set x=0 write $r(x)
