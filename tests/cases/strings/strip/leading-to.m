 write "[",$STRIP("key value","LEADING TO"),"]",!
