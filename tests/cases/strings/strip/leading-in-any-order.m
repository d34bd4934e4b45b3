 write "[",$STRIP("ATE","LEADING /TA/"),"]",!
