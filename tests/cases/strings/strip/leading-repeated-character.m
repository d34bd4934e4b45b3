 write "[",$STRIP("AARDVARK","LEADING /TA/"),"]",!
