 kill l write $REGEXCAPTURE("a"_$c(10)_"b","^(b)$",.l,"m I",.st)," ",st
 for i=1:1:$get(l) write " [",l(i),"]"
 write !
