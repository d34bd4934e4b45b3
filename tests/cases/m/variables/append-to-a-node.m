 new a,i,b,$etrap set $etrap="write $piece($ecode,"","",2),! set $ecode="""""
 for i=1:1:12 set a(i#2,"x")=$get(a(i#2,"x"))_"part"_i_";" set:i=8 b=a(0,"x")
 set a(0,"x")=a(0,"x")_a(0,"x"),a(1)=5,a(1)=a(1)_0,a(2)=$extract($get(a(2),"abcdefghijklmnopqrstuvwxyz"),1,20)_"!"
 set i=1,a(i,"x")=a(i,"x")_$$moves()
 zwrite a,b,i
 do bad zwrite a(2)
 quit
moves() set a(1,"x")="gone",i=3 quit "end"
bad set a(2)=a(2)_nothing quit
