%XCMD ; Runs the command line as commands.
 xecute $zcmdline
 quit
LOOP ; Runs --xec=/commands/ for each line of input, which is in %l with its number in %NR; and --before and --after once.
 new %l,%NR,%xec
 set %NR=0,%xec=$$option("xec")
 xecute $$option("before")
 for  read %l quit:$zeof  set %NR=%NR+1 xecute %xec
 xecute $$option("after")
 quit
option(name) ; The first character after the = is the delimiter.
 new rest set rest=$piece($zcmdline,"--"_name_"=",2,$length($zcmdline))
 quit $piece(rest,$extract(rest),2)
