 set a(1)=1,a(5)=1 write $next(a(-1)),$next(a(1)),$next(a(5)),!
