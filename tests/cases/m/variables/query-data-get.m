 set a=0,a(1,2)=1,a(1,2,3)=2,a("z")=3,n="a" for  set n=$query(@n) quit:n=""  write n,"=",@n,":",$data(@n)," "
 write $d(a),$d(a(1)),$d(b),$g(b,"none"),$g(a(1)),!
