 write "[",$ZSTRIP("+x $1x,x23XX4XX.X56XxxxxxX","*","Xx"),"]",!
