 kill l write $REGEXCAPTURE("ab","[ab",.l,"",.st)," ",st
 for i=1:1:$get(l) write " [",l(i),"]"
 write !
