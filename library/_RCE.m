%RCE ; Replaces a string in routines.
 do dialogue(0)
 quit
QUIET ; The same, with no word of the routines that lack it.
 do dialogue(1)
 quit
CALL ; Replaces %ZF by %ZN in the routines in %ZR. If %ZC is true, shows the changes on %ZD, which the caller has opened.
QCALL ; The same.
 new among,count,home,name
 do:$data(%ZR)<10 ^%RSEL
 set home=$io,name="",(among,count)=0
 use $get(%ZD,$principal)
 for  set name=$order(%ZR(name)) quit:name=""  do change(name,%ZF,%ZN,$get(%ZC),1)
 use home
 quit
dialogue(isQuiet) new %ZR,%ZRSET,among,count,device,home,isShown,name,new,old
 write !,"Routine Change Every occurrence",!
 do ^%RSEL
 quit:'$$isSelected^%mliteSource()
 write ! set old=$$ask^%mliteDialogue("Old string: ")
 write:old="" !,"No string to find - no search done.",!
 quit:old=""
 write:old?.E1C.E !,"The find string contains control characters"
 write ! set new=$$ask^%mliteDialogue("New string: ")
 write:new?.E1C.E !,"The replace string contains control characters"
 write !,"Replace all occurrences of:",!,">",old,"<",!,"With: ",!,">",new,"<",!!
 ; Input that stops short of the last question changes nothing.
 quit:$zeof
 set isShown=$$confirm^%mliteDialogue("Show changed lines <Yes>?: ",1) write !
 set home=$io,device=$select(isShown:$$output^%mliteDialogue(),1:$principal)
 quit:device=""
 new $etrap
 set $etrap="do close^%mliteDialogue(device,home)"
 write !
 use device
 write:device'=$principal $$now^%mliteDialogue(),!,"Routine Change Every occurrence of:",!,">",old,"<",!,"To:",!,">",new,"<",!
 set name="",(among,count)=0
 for  set name=$order(%ZR(name)) quit:name=""  do
 . do announce^%mliteSource(name,device,home)
 . if 'isQuiet write:isShown !!,$$file^%mliteSource(name) do:'isShown column^%mliteDialogue(name)
 . do change(name,old,new,isShown,isQuiet)
 do searched^%mliteSource(%ZR,count,"changed",among),close^%mliteDialogue(device,home)
 quit
change(name,old,new,isShown,namesFile) ; Changes one routine, and adds to count and among.
 new at,before,file,home,lines
 do read^%mliteSource(name,.lines)
 set before=count,file=$$file^%mliteSource(name),home=$io
 for at=1:1:lines do:$$occurrences^%mliteDialogue(lines(at),old)>0
 . write:isShown&namesFile&(count=before) !!,file
 . set count=count+$$occurrences^%mliteDialogue(lines(at),old)
 . write:isShown !,"Was: ",lines(at)
 . set lines(at)=$$replaced^%mliteDialogue(lines(at),old,new)
 . write:isShown !,"Now: ",lines(at)
 quit:count=before
 set among=among+1
 open file:(newversion:stream:nowrap)
 use file
 for at=1:1:lines write lines(at),!
 close file
 use home
 quit
