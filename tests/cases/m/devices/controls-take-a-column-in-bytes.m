 write "a"_$char(27,1)_"b",$x,?6,"|",!
