 set a=1,b=2,c(1)=3 do one write a,b,c(1),$d(d),! do all write a,b,$d(d),! quit
one new a,c set a=9,b=8,c=7 quit
all new (a) set a=5,b=6,d=1 quit
