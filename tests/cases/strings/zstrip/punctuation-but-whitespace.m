 write "[",$ZSTRIP("ABC#$%^ DEF& *GHI***","*P'W"),"]",!
