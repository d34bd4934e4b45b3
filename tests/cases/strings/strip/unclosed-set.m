 write $STRIP("a","LEADING /a")
