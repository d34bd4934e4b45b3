 write "[",$STRIP("abc","//"),"]",!
