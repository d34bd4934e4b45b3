 write "[",$STRIP("BOBCAT","TRAILING /CAT/"),"]",!
