 set i=1,(a(i),i,b(i))=2,c($i(i))=$i(i) zwrite
