 kill l write $REGEXCAPTURE("ab","a)b",.l,"",.st)," ",st
 for i=1:1:$get(l) write " [",l(i),"]"
 write !
