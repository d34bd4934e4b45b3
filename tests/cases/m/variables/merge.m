 set a(1)=1,a(1,2)=2,b(1,3)=3 merge b=a,^g(9)=b,c=^g(9,1) zwrite b,c,^g merge a(1,2)=a
