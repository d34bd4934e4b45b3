 write "[",$ZSTRIP($c(9)_" a  b"_$c(160),"<>w"),"]",!
