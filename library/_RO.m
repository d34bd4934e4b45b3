%RO ; Writes routines to one file: two lines of header, then each routine's name, its lines, and an empty line.
 new %ZR,%ZRSET,device,isStripped,label
 write !,"Routine Output - Save selected routines into RO file.",!
 do ^%RSEL
 quit:'$$isSelected^%mliteSource()
 set device=$$output^%mliteDialogue()
 quit:device=""
 write ! set label=$$ask^%mliteDialogue("Header Label: ")
 write ! set isStripped=$$confirm^%mliteDialogue("Strip comments <No>?: ",0) write !
 do total^%mliteSource($$save(device,label,isStripped),%ZR)
 quit
CALL ; Writes the routines in %ZR to the device %ZD, with no dialogue unless there are none.
 new device,lines
 do:$data(%ZR)<10 ^%RSEL
 quit:$data(%ZR)<10
 set device=$get(%ZD,$principal)
 open:device'=$principal device:(newversion:stream:nowrap)
 set lines=$$save(device,"",0)
 quit
save(device,label,isStripped) ; Writes the file, closes it, and gives the number of the routines' lines.
 new at,count,home,line,lines,name,$etrap
 set home=$io,$etrap="do close^%mliteDialogue(device,home)"
 use device
 write $select(label="":"%RO Routine Output Utility",1:label),!,"GT.M ",$$now^%mliteDialogue(),!
 set name="",count=0
 for  set name=$order(%ZR(name)) quit:name=""  do
 . do announce^%mliteSource(name,device,home),read^%mliteSource(name,.lines)
 . write name,!
 . for at=1:1:lines do
 . . set line=$$aligned^%mliteSource(lines(at))
 . . if isStripped,line[";" set line=$$withoutComment(line) quit:line?." "
 . . ; An empty line would end the routine.
 . . write $select(line="":" ",1:line),!
 . . set count=count+1
 . write !
 write !!
 do close^%mliteDialogue(device,home)
 quit count
withoutComment(line) ; A comment that starts with two semicolons is data, and stays.
 new at
 set at=1
 for  set at=$find(line,";",at) quit:'at  quit:$length($extract(line,1,at-1),"""")#2
 quit $select('at:line,$extract(line,at)=";":line,1:$extract(line,1,at-2))
