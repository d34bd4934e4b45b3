 write "[",$STRIP("CARD IMAGE  00000010","TRAILING NOT // 8"),"]",!
