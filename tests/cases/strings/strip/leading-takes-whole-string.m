 write "[",$STRIP("A","LEADING /TA/"),"]",!
