 write "[",$ZTRANSLATE("abab","ab","ba","B"),"]",!
