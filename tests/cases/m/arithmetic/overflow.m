 set x=1E46 write x*9,! write x*100
