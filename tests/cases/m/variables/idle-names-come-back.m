 ; Many names that have had data and have none, around every way of giving one data again.
 new i for i=1:1:100 set @("v"_i)=i
 kill  set v1=1,v2(1)=2,$piece(v3,"^",2)=3,v4=$increment(v5) merge v6=v2 do ref(.v7) set *v8=v9,v9=9
 for v10=1:1:2
 zwrite  write "--",!
 do outer zwrite  write "--",!
 do formal(11) write $data(v11),$data(v12),!
 set i="%" for  set i=$order(@i) quit:i=""  write i," "
 write !
 quit
ref(x) set x=7 quit
outer new (v1,v20) set v20=20,v21=21,v22=22 do inner write v1,v20,v21,$data(v22),! quit
inner new v23 set v23=23 kill (v1,v20,v21) new  set v24=24,v2=0 zwrite  write "--",! quit
formal(v11) new v12 set v12=12 do clear write v11,v12,! kill (v11) write v11,$data(v12),! quit
clear new  new  quit
