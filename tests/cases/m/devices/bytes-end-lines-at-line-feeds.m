 read x write $length(x),$length($key),!
