%mliteSource ; What the utilities that read the routines in %ZR share.
 quit
file(name) ; The path of a selected routine.
 quit %ZR(name)_$translate(name,"%","_")_".m"
read(name,lines) ; lines(1) and on are a selected routine's lines as they are in its file, and lines is their number.
 new file,home,text
 kill lines
 set home=$io,file=$$file(name),lines=0
 open file:(readonly:stream:nowrap:recordsize=1048576:chset="M")
 use file
 for  read text quit:$zeof&(text="")  set lines($increment(lines))=text quit:$zeof
 close file use home
 quit
aligned(line) ; A line with the tab after its label turned to blanks. Other tabs may be data.
 new label
 set line=$$withoutReturn^%mliteDialogue(line),label=$piece(line,$char(9))
 quit:(label=line)!(label[" ")!(label[";") line
 quit label_$justify("",8-($length(label)#8))_$extract(line,$length(label)+2,$length(line))
announce(name,device,home) ; Shows a routine's name to the user, unless the output itself goes there.
 quit:device=$principal
 use home do column^%mliteDialogue(name) use device
 quit
isSelected() ; Whether %ZR has any routine. If not, says so.
 quit:$data(%ZR)>1 1
 write !,"No routines selected"
 quit 0
total(lines,routines) ; The last words of a listing.
 write !!,"Total of ",$$counted^%mliteDialogue(lines,"line")," in ",$$counted^%mliteDialogue(routines,"routine"),".",!!
 quit
searched(routines,count,verb,among) ; The last words of a search.
 write !!,"Total of ",$$counted^%mliteDialogue(routines,"routine")," parsed.",!
 write $$counted^%mliteDialogue(count,"occurrence")," ",verb," in ",$$counted^%mliteDialogue(among,"routine"),".",!
 quit
