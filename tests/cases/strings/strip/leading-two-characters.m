 write "[",$STRIP("TAME","LEADING /TA/"),"]",!
