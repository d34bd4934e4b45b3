 write $ZSTRIP("a","N")
