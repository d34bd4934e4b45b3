%RSEL ; Selects routines by name: %ZR(name) is the folder of each, and %ZR their number.
SRC kill %ZR
CALL new pattern
 for  read !,"Routine: ",pattern quit:pattern=""  do SILENT(pattern,"CALL") write !,"Current total of ",%ZR," routines.",!
 quit
SILENT(pattern,mode) ; A pattern has * and ?, or is a range first:last; with - or ' before it, it takes routines out.
 new at,file,folder,folders,isRemoval,last,name
 kill:$zconvert($get(mode),"U")'="CALL" %ZR
 set %ZR=+$get(%ZR),isRemoval=pattern?1(1"-",1"'").E,folders=$$SRCDIR()
 set:isRemoval $extract(pattern)=""
 set last=$piece(pattern,":",2)
 for at=1:1:$length(folders," ") set folder=$piece(folders," ",at) do:folder'=""
 . for  set file=$zsearch(folder_"/"_$select(last="":$translate(pattern,"%","_"),1:"*")_".m",255) quit:file=""  do
 . . set name=$translate($zparse(file,"NAME"),"_","%")
 . . quit:name'?1(1"%",1A).AN
 . . if last'="",($piece(pattern,":")]name)!(name]last) quit
 . . if isRemoval set %ZR=%ZR-$data(%ZR(name)) kill %ZR(name) quit
 . . set:'$data(%ZR(name)) %ZR=%ZR+1,%ZR(name)=$zparse(file,"DIRECTORY")
 if $data(%ZRSET) kill ^%RSET($job) merge ^%RSET($job)=%ZR
 quit
SRCDIR() ; The source folders of $ZROUTINES, with blanks between them.
 quit $zstrip($regexreplace($zroutines,"[^ ]*\(|\)|[^ ]*\.so\b|\*"," ","G"),"<=>W")
