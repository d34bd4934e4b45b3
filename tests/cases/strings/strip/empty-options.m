 write "[",$STRIP("  a b  ",""),"]",!
