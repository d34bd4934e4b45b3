 write $ZSTRIP("a","*Q")
