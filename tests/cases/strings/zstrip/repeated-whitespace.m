 write "[",$ZSTRIP(" a  b ","=W"),"]",!
