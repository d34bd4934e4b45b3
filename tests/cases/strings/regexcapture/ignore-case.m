 kill l write $REGEXCAPTURE("ABC","(b)",.l,"i",.st)," ",st
 for i=1:1:$get(l) write " [",l(i),"]"
 write !
