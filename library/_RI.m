%RI ; Makes a .m file of each routine in a file that %RO wrote.
 new device,folder,hasFormFeeds,home,lines,number,problem,routines
 write !,"Routine Input Utility - Converts RO file to *.m files.",!!
 set hasFormFeeds=$$confirm^%mliteDialogue("Formfeed delimited <No>? ",0)
 set home=$io,device=$$input^%mliteDialogue()
 quit:device=""
 new $etrap
 set $etrap="do close^%mliteDialogue(device,home)"
 set (lines,number,routines)=0,problem=""
 do showHeader
 set folder=$$ask^%mliteDialogue("Output directory : ","^")
 write !!
 do:folder'="^"
 . if folder'="",folder'?.E1"/" set folder=folder_"/"
 . for  quit:'$$restoreNext()
 . if 'routines,problem="" set problem=device_" has no routine after its two lines of header"
 do close^%mliteDialogue(device,home)
 write:problem'="" !,"ERROR: ",problem
 write:routines !!!,"Restored ",$$counted^%mliteDialogue(lines,"line")," in ",$$counted^%mliteDialogue(routines,"routine"),"."
 quit
next() ; The next line of the file, which becomes the current device.
 quit $$withoutReturn^%mliteDialogue($$line^%mliteDialogue(device,.number))
showHeader new first,second
 set first=$$next(),second=$$next()
 use home
 write !!,first,!,second,!!!
 quit
restoreNext() ; Restores one routine, and tells whether there was one.
 new at,name,text
 ; Some systems write a routine's kind and date after its name.
 for  set name=$zstrip($piece($$next(),"^"),"<>W",$char(12)) quit:(name'="")!$zeof!(device=$principal)
 quit:name="" 0
 if '$$matches^%mliteNames(name,"^[%A-Za-z][A-Za-z0-9]*$") do  quit 0
 . set problem="line "_number_" of "_device_" should be the name of a routine"
 for at=1:1 set text(at)=$$next() quit:$$isEnd(text(at))
 use home
 do column^%mliteDialogue(name)
 quit $$save(folder_$translate(name,"%","_")_".m",.text,at-1)
isEnd(line) ; Whether the line just read ends its routine.
 quit:$zeof&(line="") 1
 quit $select(hasFormFeeds:line=$char(12),1:line="")
save(file,text,count) ; Writes a routine's file, and tells whether it could.
 new at
 quit:'$$open^%mliteDialogue(file,1,.problem) 0
 use file
 for at=1:1:count write $select(text(at)="":" ",1:text(at)),!
 close file
 set lines=lines+count,routines=routines+1
 quit 1
