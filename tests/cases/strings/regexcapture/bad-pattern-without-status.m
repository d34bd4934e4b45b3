 write $REGEXCAPTURE("a","(",.l)
