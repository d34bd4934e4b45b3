 kill l write $REGEXCAPTURE("名前=é","(.+)=(.)",.l,"",.st)," ",st
 for i=1:1:$get(l) write " [",l(i),"]"
 write !
