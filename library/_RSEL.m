%RSEL ; Selects routines by name: %ZR(name) is the folder of each, and %ZR their number.
 ; If %ZRSET is defined, ^%RSET($job) takes the place of %ZR.
SRC ; Asks for names, starting with none.
OBJ ; The same, since a routine here needs no object file.
 kill @$$selection()
CALL ; Asks for names, starting with those already selected.
 new text
 do recount
 for  write ! set text=$$ask^%mliteDialogue("Routine: ") write ! quit:text=""  do
 . if $$isHelp(text) quit
 . do choose(text,1)
 . write !,"Current total of ",$$counted^%mliteDialogue(@$$selection(),"routine"),".",!
 quit
SILENT(%text,%label) ; Selects with no dialogue. The label is SRC, OBJ or CALL, which adds to the selection.
 kill:$zconvert($get(%label),"U")'="CALL" @$$selection()
 do recount
 do:%text'?1"?".E choose(%text,0)
 ; GT.M's ends on the principal device too, and M-Unit's output follows it there.
 use $principal
 quit
RD ; The dialogue of %RD, where each answer is listed and counted alone.
 new %ZR,%ZRSET,text
 for  write ! set text=$$ask^%mliteDialogue("Routine: ") write ! quit:text=""  do
 . do:'$$isHelp(text) directory($translate(text,"-'"))
 quit
directory(text) ; Lists and counts the routines that a pattern names.
 kill %ZR
 set %ZR=0
 do choose(text,1)
 write !,"Total of ",$$counted^%mliteDialogue(%ZR,"routine"),".",!
 quit
init ; For VistA's set-up: d is the number of source folders, and d(1) and on are their names.
 new at,folders
 set folders=$$SRCDIR(),d=0
 for at=1:1:$length(folders," ") set:$piece(folders," ",at)'="" d($increment(d))=$zparse($piece(folders," ",at)_"/")
 quit
SRCDIR() ; The source folders of $ZROUTINES, with blanks between them.
 quit $zstrip($regexreplace($zroutines,"[^ ]*\(|\)|[^ ]*\.so\b|\*"," ","G"),"<=>W")
selection() ; The name of the array that holds the selection.
 quit $select($data(%ZRSET):$name(^%RSET($job)),1:"%ZR")
recount ; The caller may have made the selection by hand.
 new name,selection
 set selection=$$selection(),@selection=0,name=""
 for  set name=$order(@selection@(name)) quit:name=""  set @selection=@selection+1
 quit
isHelp(text) ; Answers ? and ?D, and tells whether the text was either.
 new name,selection
 quit:text'?1"?".E 0
 write !
 if $zconvert(text,"U")="?D" do  quit 1
 . set selection=$$selection(),name=""
 . for  set name=$order(@selection@(name)) quit:name=""  do column^%mliteDialogue(name)
 write "name           one routine; * stands for any characters, and ? for one",!
 write "first:last     a range of routines",!
 write "-name          takes routines out, as does 'name",!
 write "?D             lists those selected",!
 write "Enter          ends the selection"
 quit 1
choose(text,isShown) ; Adds or removes the routines that a pattern names.
 new choice,found,name,selection
 do parse^%mliteNames($regexreplace(text,"(?<!^)[-']|[^-'%*?:A-Za-z0-9]","","G"),.choice)
 set selection=$$selection(),name=""
 do:choice("removes")  do:'choice("removes") search(.choice,.found)
 . merge found=@selection
 for  set name=$order(found(name)) quit:name=""  do
 . quit:'$$has^%mliteNames(.choice,name)
 . if choice("removes") set @selection=@selection-1 kill @selection@(name)
 . else  quit:$data(@selection@(name))  set @selection=@selection+1,@selection@(name)=found(name)
 . do:isShown column^%mliteDialogue(name)
 quit
search(choice,found) ; found(name) is the first folder with a file for each routine that may be among those chosen.
 new at,file,files,folder,folders,name
 set folders=$$SRCDIR(),files=$select(choice("last")="":$translate(choice("first"),"%","_"),1:"*")_".m"
 for at=1:1:$length(folders," ") set folder=$piece(folders," ",at) do:folder'=""
 . for  set file=$zsearch(folder_"/"_files,255) quit:file=""  do
 . . set name=$translate($zparse(file,"NAME"),"_","%")
 . . if name?1(1"%",1A).AN,'$data(found(name)) set found(name)=$zparse(file,"DIRECTORY")
 quit
