 write "[",$ZTRANSLATE("aabacaa","a","x",""),"]",!
