main view "TRACE":1:"^counts(""run"",1)"
 ; Comments are not counted.
 do a,a set x=$$f(2)
 for i=1:1:3 set x=i for j=1:1:2 set y=j
 for i=1:1:3 do
 . quit:i=2
 . set z=1
 set i=0 for  set i=i+1 quit:i>3
 for  quit:$increment(i)>6
 for i=1,2,5:1:6 set x=1
 for i=1:1:0 set x=1
 xecute "do a" set i=0
again set i=i+1 goto again:i<3
 do a+1,b,failing
 view "TRACE":0
 set node="^counts" for  set node=$query(@node) quit:node=""  write node,$select(node["*":"",1:"="_+@node)," ",$length(@node,":"),!
 quit
a ;
 quit
f(n) quit:n=0 0
 quit $$f(n-1)
b set z=1
c quit
failing new $etrap set $etrap="set $ecode=""""" write 1/0
