 kill l write $REGEXCAPTURE("foobar","(foo)(?=bar)",.l,"",.st)," ",st
 for i=1:1:$get(l) write " [",l(i),"]"
 write !
