 write $ZSTRIP("a","*'L")
