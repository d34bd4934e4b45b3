 write "[",$ZSTRIP("ABC123DDDEEFFffffGG5555567HI JK","<=>A"),"]",!
