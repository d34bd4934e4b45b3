 write "[",$ZSTRIP("Aa66*&% B&$b Cc987 #Dd Ee","*NAP'W'L"),"]",!
