 lock +a,+^b(1),+a,+d:0,-d,+d zshow "L" set out(1)=1,out(1,"L",9)=2,out(1,"X")=3 zshow "L":out(1) zwrite out
