 write "[",$ZSTRIP("X-Aa BXXb456X CXc Dd XXEeX^XFFFfXX","*E'L",,"ABC"),"]",!
