 write "[",$ZTRANSLATE("abc","a","xyz"),"]",!
