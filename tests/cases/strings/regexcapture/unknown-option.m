 write $REGEXCAPTURE("a","a",.l,"Z")
