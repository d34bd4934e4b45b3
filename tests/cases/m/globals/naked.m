 set ^a(1,2)=1,^(3)=2,^(4,5)=3,^(6)=^(5)+1 write $reference,! set ^b(1)=^a(1,3),^(2)=0 zwrite ^a,^b
