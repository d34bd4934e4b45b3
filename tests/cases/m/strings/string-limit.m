 set x="x" for  set x=x_x
