%RD ; Lists routines by name.
SRC ; Asks for names.
OBJ ; The same, since a routine here needs no object file.
 write !,"Routine directory"
 do RD^%RSEL
 quit
LIB ; Lists the % routines that have files.
 new %ZR,%ZRSET
 write !,"Routine directory",!
 do directory^%RSEL("%*")
 quit
