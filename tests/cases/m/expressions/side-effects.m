 set x=1 write x+$$bump+x," ",0&$$bump," ",x,! quit
bump() set x=x+10 quit 0
