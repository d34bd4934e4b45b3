 set a=1,a(2)=3,*b=a,b(4)=5,*c(1)=a write $zdata(a),$zdata(c(1)),$zahandle(a)=$zahandle(b),! zwrite  kill *a write $d(a),b(4),! set *d=c(1) write d(2),!
