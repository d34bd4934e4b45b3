%ZSHOWVTOLCL(%ZSHOWvbase) ; Restores the locals that ZSHOW "V" put in a global. As a function, tells whether it could.
 ; Every other name may be one to restore, so all that is needed here is kept in %ZSHOWvwork.
 new %ZSHOWvwork
 set %ZSHOWvwork("isDone")=$$restore()
 quit:$quit %ZSHOWvwork("isDone")
 quit
restore() if $extract(%ZSHOWvbase)'="^" write !,%ZSHOWvbase," is not a global reference",! quit 0
 set %ZSHOWvwork=$name(@%ZSHOWvbase@("V"))
 if $data(@%ZSHOWvwork)<10 write !,%ZSHOWvwork," does not contain ZSHOW ""V"" data",! quit 0
 set %ZSHOWvwork("at")=""
 for  set %ZSHOWvwork("at")=$order(@%ZSHOWvwork@(%ZSHOWvwork("at"))) quit:%ZSHOWvwork("at")=""  quit:'$$restoreLine()
 quit %ZSHOWvwork("at")=""
restoreLine() ; Restores one node, or one alias.
 set %ZSHOWvwork("node")=$name(@%ZSHOWvwork@(%ZSHOWvwork("at")))
 do split($$joined(%ZSHOWvwork("node")),.%ZSHOWvwork)
 if %ZSHOWvwork("name")="" write !,"Could not extract a valid key from ",%ZSHOWvwork("node"),! quit 0
 quit:%ZSHOWvwork("name")?1"%ZSHOWv".E 1
 if %ZSHOWvwork("name")?1"*".E xecute "set "_%ZSHOWvwork("name")_"="_%ZSHOWvwork("value") quit 1
 set @%ZSHOWvwork("name")=$zwrite(%ZSHOWvwork("value"),1)
 quit 1
joined(node) ; A line that was too long for one node goes on in the nodes below it.
 new at,line
 set line=@node
 for at=1:1 quit:'$data(@node@(at))  set line=line_@node@(at)
 quit line
split(line,parts) ; Takes name=value apart, without the note that marks an alias.
 new at
 set:line?.E1" ;*" line=$zextract(line,1,$zlength(line)-3)
 set at=$$equalsAt^%GI(line),parts("name")=$zextract(line,1,at-1),parts("value")=$zextract(line,at+1,$zlength(line))
 quit
