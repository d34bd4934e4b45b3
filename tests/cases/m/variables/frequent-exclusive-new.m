 ; With many names in use and exclusive NEW in a loop, each name is hidden, and comes back as it was.
 new i,sum,seen for i=1:1:100 set @("v"_i)=i,@("v"_i)@(1)=-i
 set *alias=v50,(sum,seen)=0
 for i=1:1:3000 set sum=sum+$$inner(i)+v7+v8(1)+$get(v9,1000) set:i#100=0 v7=v7+1 kill:i=2000 v9 do:i#500=0 outer(.v10)
 write sum," ",seen," ",v1," ",v2," ",v3(1)," ",v4," ",v7," ",$data(v9)," ",v10," ",alias," ",$data(fresh),!
 set i="v97" for  set i=$order(@i) quit:i=""  write i,"=",@i," "
 write !
 for i=1:1:20 if $$inner(i)
 kill (v98,v99) zwrite
 quit
inner(x) new (x,v4,seen) set seen=seen+$data(v1)+$data(v3(1))+$data(alias),v2="other",v4=v4+1,fresh=1
 if x#7=0 new v3 set v3=0 do nested
 quit x#3
nested new  set v1=5,v2=6 kill  set v5=1 quit
outer(y) new v11 set y=y+$$inner(1)+$data(v11) quit
