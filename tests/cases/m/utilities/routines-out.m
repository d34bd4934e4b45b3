 do ^%RO,show("all.ro",2),^%RO,show("bare.ro",2),^%FL,show("first.txt",2)
 quit
show(file,skipped) new at,line open file:readonly
 for at=1:1 use file read line quit:$zeof  use $principal write:at'=skipped line,!
 close file use $principal
 quit
