 kill l write $REGEXCAPTURE("bad","([a-z-[aeiou]]+)",.l,"C",.st)," ",st
 for i=1:1:$get(l) write " [",l(i),"]"
 write !
