%RSE ; Searches routines for a string.
 do dialogue(0)
 quit
QUIET ; The same, with no word of the routines that lack it.
 do dialogue(1)
 quit
CALL ; Writes the lines of the routines in %ZR that have %ZF to the device %ZD, which the caller has opened.
QCALL ; The same.
 new among,count,home,name
 do:$data(%ZR)<10 ^%RSEL
 set home=$io,name="",(among,count)=0
 use $get(%ZD,$principal)
 for  set name=$order(%ZR(name)) quit:name=""  do search(name,%ZF,0)
 use home
 quit
dialogue(isQuiet) new %ZR,%ZRSET,among,count,device,home,name,wanted
 write !,"Routine Search for Every occurrence",!
 do ^%RSEL
 quit:'$$isSelected^%mliteSource()
 write ! set wanted=$$ask^%mliteDialogue("Find string: ")
 write:wanted="" !,"No string to find - no search done.",!
 quit:wanted=""
 write:wanted?.E1C.E !,"The find string contains control characters"
 write !,"Find all occurrences of:",!,">",wanted,"<",!
 set home=$io,device=$$output^%mliteDialogue()
 quit:device=""
 new $etrap
 set $etrap="do close^%mliteDialogue(device,home)"
 write !
 use device
 write:device'=$principal $$now^%mliteDialogue(),!,"Routine Search for Every occurrence of:",!,">",wanted,"<",!
 set name="",(among,count)=0
 for  set name=$order(%ZR(name)) quit:name=""  do
 . do announce^%mliteSource(name,device,home)
 . write:'isQuiet !!,$$file^%mliteSource(name)
 . do search(name,wanted,isQuiet)
 do searched^%mliteSource(%ZR,count,"found",among),close^%mliteDialogue(device,home)
 quit
search(name,wanted,namesFile) ; Shows one routine's lines that have the string, and adds to count and among.
 new at,before,lines
 do read^%mliteSource(name,.lines)
 set before=count
 for at=1:1:lines do:lines(at)[wanted
 . write:namesFile&(count=before) !!,$$file^%mliteSource(name)
 . set count=count+$$occurrences^%mliteDialogue(lines(at),wanted)
 . write !,lines(at),!
 . do underline^%mliteDialogue(lines(at),wanted,0)
 set among=among+(count>before)
 quit
