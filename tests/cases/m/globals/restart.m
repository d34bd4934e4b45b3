 set a=0,b=0 tstart (a) set a=a+1,b=b+1,x=$i(^n) trestart:$trestart<2  tcommit  write a,b,^n,!
