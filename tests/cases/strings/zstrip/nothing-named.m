 write "[",$ZSTRIP("abc","*"),"]",!
