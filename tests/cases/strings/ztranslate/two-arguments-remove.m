 write "[",$ZTRANSLATE("abc","b"),"]",!
