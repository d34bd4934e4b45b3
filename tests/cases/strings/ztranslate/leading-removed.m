 write "[",$ZTRANSLATE("0012300","0","","L"),"]",!
