 set ^a="top",^a(1)="one one",^ab(1,"x=")="q""é"_$char(9),^ab(2)=-.5,^b(2)=12,^%z=1
 do ^%GO,^%GO,show("a.zwr",2),show("a.go",2)
 quit
show(file,skipped) new at,line open file:readonly
 for at=1:1 use file read line quit:$zeof  use $principal write:at'=skipped line,!
 close file use $principal
 quit
