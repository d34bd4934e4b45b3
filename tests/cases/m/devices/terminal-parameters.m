 use $p:(width=132:noecho:escape:terminator=$c(13):noconvert:nowrap) write $io=$p,$key="",$device,!
