 set *a(1)=hidden,hidden=4,hidden(2)=3,*a(2)=hidden kill *hidden
 zshow "V":^lines kill
 for line=1:1 quit:'$data(^lines("V",line))  set @^lines("V",line)
 kill line zwrite
 set *b=a(1),b=5,*c=a(2) write c,!
