 kill l write $REGEXCAPTURE("a"_$c(10)_"b","a(.)b",.l,"",.st)," ",st
 for i=1:1:$get(l) write " [",l(i),"]"
 write !
