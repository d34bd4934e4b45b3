 kill l write $REGEXCAPTURE("abc","(a(b)(?:c)(d?))",.l,"",.st)," ",st
 for i=1:1:$get(l) write " [",l(i),"]"
 write !
