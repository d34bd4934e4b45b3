 write "[",$ZTRANSLATE("aabacaa","a","x","B"),"]",!
