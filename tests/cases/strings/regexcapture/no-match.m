 kill l write $REGEXCAPTURE("abc","x(y)",.l,"",.st)," ",st
 for i=1:1:$get(l) write " [",l(i),"]"
 write !
