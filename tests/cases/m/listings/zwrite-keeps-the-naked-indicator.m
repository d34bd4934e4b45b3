 set ^g(1,2)=1,^g(3)=2,^h(1)="naked"
 zwrite ^g,^g(1,2),^g(1,*) write $reference," ",^(1),!
