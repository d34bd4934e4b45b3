 set ^a(1,2)=1,^b(1)=2 zwrite ^a,^a(1,*) write $reference,^(1),!
 do try("zwrite ^a(1)") write $reference,!
 set a(1,2)=1 do try("zwrite a(1)")
 quit
try(code) new $etrap set $etrap="write $piece($zstatus,"","",3),! set $ecode=""""" xecute code
 quit
