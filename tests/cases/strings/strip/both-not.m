 write "[",$STRIP("ab1cd2ef","BOTH NOT /12/"),"]",!
