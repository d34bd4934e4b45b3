 write "[",$ZTRANSLATE("aabcaa","a","x","L"),"]",!
