 write "[",$STRIP(" a "),$STRIP("  a  ","LEADING BLANK 1"),"]",!
