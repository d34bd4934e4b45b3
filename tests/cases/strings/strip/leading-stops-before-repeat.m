 write "[",$STRIP("APPLE","LEADING /TA/"),"]",!
