 set *a(1)=b,b=1 merge c=a,d=a(1) zwrite c,d
