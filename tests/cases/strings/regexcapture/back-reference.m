 kill l write $REGEXCAPTURE("abb","(b)\1",.l,"",.st)," ",st
 for i=1:1:$get(l) write " [",l(i),"]"
 write !
