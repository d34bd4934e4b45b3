 kill l write $REGEXCAPTURE("^a$","^(a)$",.l,"C",.st)," ",st
 for i=1:1:$get(l) write " [",l(i),"]"
 write !
