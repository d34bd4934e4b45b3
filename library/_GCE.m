%GCE ; Replaces a string in the values of globals.
 do dialogue(0)
 quit
QUIET ; The same, with no word of the globals that lack it.
 do dialogue(1)
 quit
dialogue(isQuiet) ; Asks for globals and a change, until either is left out.
 new %ZG
 write !,"Global Change Every occurrence",!
 for  do ^%GSEL quit:'%ZG  quit:'$$changeSelected(isQuiet)
 quit
changeSelected(isQuiet) ; Asks for a change and makes it. Tells whether there was one.
 new device,home,isShown,name,new,old
 write ! set old=$$ask^%mliteDialogue("Old string: ")
 if old="" write !,"No string to find - no search done.",! quit 0
 write ! set new=$$ask^%mliteDialogue("New string: ")
 ; Input that stops short of the last question changes nothing.
 quit:$zeof 0
 write ! set isShown=$$confirm^%mliteDialogue("Show changed nodes <Yes>? ",1) write !
 set home=$io,device=$select(isShown:$$output^%mliteDialogue(),1:$principal),name=""
 quit:device="" 0
 new $etrap
 set $etrap="do close^%mliteDialogue(device,home)"
 use device
 write:device'=$principal $$now^%mliteDialogue(),!,"Global Change Every occurrence of:",!,">",old,"<",!,"To:",!,">",new,"<",!
 for  set name=$order(%ZG(name)) quit:name=""  do change(name)
 do close^%mliteDialogue(device,home)
 quit 1
change(name) ; Changes one global.
 new changes,count,node,was
 set changes=0,node=$$first^%GSEL(name)
 do:'isQuiet announce(name)
 for count=0:1 quit:node=""  do:@node[old  set node=$query(@node)
 . do:isQuiet&'changes announce(name)
 . set was=@node,@node=$$replaced^%mliteDialogue(was,old,new),changes=changes+$$occurrences^%mliteDialogue(was,old)
 . write:isShown !,node,!,"Was : ",was,!,"Now : ",@node,!
 quit:isQuiet&'changes
 write !!,$select(changes:changes,1:"No")," changes made in total ",count," nodes.",!
 quit
announce(name) use home do column^%mliteDialogue(name) use device
 quit
