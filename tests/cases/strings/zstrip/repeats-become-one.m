 write "[",$ZSTRIP("aaaaaabc","=","a"),"]",!
