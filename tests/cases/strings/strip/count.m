 write "[",$STRIP("   a   ","BOTH 2"),"]",!
