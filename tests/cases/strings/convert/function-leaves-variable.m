 set x="a+b#" write $CONVERT("+#","&",x)," ",x,!
