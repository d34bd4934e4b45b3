 write "[",$ZSTRIP("","<=>E"),"]",!
