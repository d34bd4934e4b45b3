scaling ; How many times as long ten times the work takes.
 new job,text
 for job=1:1 set text=$text(jobs+job) quit:text=""  write $justify($$time(200000)/$$time(20000),5,1)," ",$piece(text,";",3),!
 quit
time(n) ; The best of five rounds, each after its own preparation.
 new best,round set best=1E9
 for round=1:1:5 do
 . new a,b,i,k,s,start kill ^a,^b
 . xecute $piece(text,";",4) set start=$zut xecute $piece(text,";",5) set:$zut-start<best best=$zut-start
 quit best
jobs ;
 ;;appending;set s="";for i=1:1:n set s=s_"abc"
 ;;setting pieces;;for i=1:1:n set $piece(s,"^",i)="ab"
 ;;reading pieces;set $piece(s,"^",n)=1;for i=1:1:n set k=$piece(s,"^",i)
 ;;$EXTRACT outside ASCII;set s=$translate($justify("",n)," ","é");for i=1:1:n set k=$extract(s,i)
 ;;$LISTNEXT;set s=$listfromstring($justify("",n)," ");set i=0 for  quit:'$listnext(s,i,k)
 ;;$ORDER;for i=1:1:n set a("k"_i)=i;set k="" for  set k=$order(a(k)) quit:k=""
 ;;$ORDER of a global;for i=1:1:n set ^a("k"_i)=i;set k="" for  set k=$order(^a(k)) quit:k=""
 ;;$QUERY;for i=1:1:n set a(i#100,i)=i;set k="a" for  set k=$query(@k) quit:k=""
 ;;MERGE;for i=1:1:n set a(i#100,i)=i;merge b=a,^a=b,^b=^a
 ;;KILL;for i=1:1:n set (a("k"_i),^a(i))=i;for i=1:1:n kill a("k"_i),^a(i)
