 kill l write $REGEXCAPTURE("abc","b",.l,"",.st)," ",st
 for i=1:1:$get(l) write " [",l(i),"]"
 write !
