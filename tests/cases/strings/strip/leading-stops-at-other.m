 write "[",$STRIP("THE","LEADING /TA/"),"]",!
