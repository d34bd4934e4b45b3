 write "[",$ZTRANSLATE("abc","aa","xy"),"]",!
