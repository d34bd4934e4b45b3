 kill l write $REGEXCAPTURE("xabc","a(b)c",.l,"C",.st)," ",st
 for i=1:1:$get(l) write " [",l(i),"]"
 write !
