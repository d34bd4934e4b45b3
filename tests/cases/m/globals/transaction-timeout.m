case set $zmaxtptime=1 write $zmaxtptime,!
 do try("set ^a=1"),try("set ^a=2 for  set x=1"),try("set ^a=3 hang 60")
 write ^a,!
 quit
try(work) new $etrap set $etrap="write $ecode,$tlevel,! trollback  set $ecode="""""
 tstart () xecute work if $tlevel tcommit  write "committed",!
 quit
