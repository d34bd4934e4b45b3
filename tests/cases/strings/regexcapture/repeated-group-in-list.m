 kill l write $REGEXCAPTURE("1,22,333","(?:(\d+),?)+",.l,"",.st)," ",st
 for i=1:1:$get(l) write " [",l(i),"]"
 write !
