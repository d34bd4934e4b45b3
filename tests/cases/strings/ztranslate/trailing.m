 write "[",$ZTRANSLATE("aabcaa","a","x","r"),"]",!
