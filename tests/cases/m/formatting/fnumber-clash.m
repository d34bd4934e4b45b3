 set x="P+" write $fn(1,x)
