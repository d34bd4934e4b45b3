 write $ZSTRIP("a","*E'LN")
