 write "[",$STRIP("ARTFUL","LEADING /TA/"),"]",!
