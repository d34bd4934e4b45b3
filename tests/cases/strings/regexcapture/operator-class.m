 kill l write $REGEXCAPTURE("133*765","([+\-*/])",.l,"",.st)," ",st
 for i=1:1:$get(l) write " [",l(i),"]"
 write !
