 write "[",$ZTRANSLATE("abc"),"]",!
