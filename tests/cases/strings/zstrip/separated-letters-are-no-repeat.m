 write "[",$ZSTRIP("abaca","=","a"),"]",!
