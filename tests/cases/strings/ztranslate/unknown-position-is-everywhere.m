 write "[",$ZTRANSLATE("aabacaa","a","x","Q"),"]",!
