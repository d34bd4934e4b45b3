 kill l write $REGEXCAPTURE("x:y-1","(\i)(\c*)",.l,"C",.st)," ",st
 for i=1:1:$get(l) write " [",l(i),"]"
 write !
