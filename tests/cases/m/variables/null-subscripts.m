 set a("")=1 write $d(a("")),! view "NOLVNULLSUBS" set a("",1)=2
