 set a=1,a(1)=2 do sub(.a,a,,.z) zwrite  quit
sub(p,q,r,s) write $d(p),$d(q),$d(r),$d(s),! set p(2)=3,q=9,s=4 quit
