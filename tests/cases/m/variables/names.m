 set a(1,"x""y")=1,n=$name(a(1,"x""y",2+1)) write n,$ql(n),$qs(n,0),$qs(n,2),$qs(n,4),$na(@n,1),$na(^g(1,$c(9))),!
