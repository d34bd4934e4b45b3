 write "[",$ZSTRIP("+123E4","*N"),"]",!
