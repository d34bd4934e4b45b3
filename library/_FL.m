%FL ; Lists the first lines of routines: their opening comments, and the line after those.
 new %ZR,%ZRSET,at,count,device,home,lines,name
 write !,"First Line Lister",!
 do ^%RSEL
 quit:'$$isSelected^%mliteSource()
 set home=$io,device=$$output^%mliteDialogue()
 quit:device=""
 new $etrap
 set $etrap="do close^%mliteDialogue(device,home)"
 write !
 use device
 write "Routine First Line Lister Utility",!,"GT.M ",$$now^%mliteDialogue(),!
 set name="",count=0
 for  set name=$order(%ZR(name)) quit:name=""  do
 . do announce^%mliteSource(name,device,home),read^%mliteSource(name,.lines)
 . write name,!
 . for at=1:1:lines write $$aligned^%mliteSource(lines(at)),! set count=count+1 quit:'$$isComment(lines(at))
 . write !
 do close^%mliteDialogue(device,home),total^%mliteSource(count,%ZR)
 quit
isComment(line) ; Whether a line has a comment and no command.
 quit $$matches^%mliteNames($zpiece(line,";")_";","^[^ \t]*[ \t]*;$")&(line[";")
