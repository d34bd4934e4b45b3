 write "[",$ZSTRIP("first:123 second:12E3","*N"),"]",!
