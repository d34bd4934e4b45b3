 kill l write $REGEXCAPTURE("abcdefghijklmnopqrstuvwxyz","(.(.))+",.l,"",.st)," ",st
 for i=1:1:$get(l) write " [",l(i),"]"
 write !
