 set $ztrap="set x=5"
 write "line ",x,!
