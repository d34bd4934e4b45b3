 set ^a=1,^b(1)=1,x=$increment(^a)_$data(^a)_$get(^a)_$order(^b(""))_$order(^b(""),-1)_$query(^b) zkill ^a kill ^b lock ^a
 zshow "G":g write $piece(g("G",0),",",1,11),!,$piece(g("G",1),",",2,3),!
 view "RESETGVSTATS" kill g zshow "T":g write $piece(g("G",0),",",3,5),$data(g("G",1)),g("L",0),!
 kill g zshow "*":g set code="" for  set code=$order(g(code)) quit:code=""  write code
 write !,$piece(g("R",1),":",2)=$view("RTNCHECKSUM","case"),$length($piece(g("R",1),":",2)),!
