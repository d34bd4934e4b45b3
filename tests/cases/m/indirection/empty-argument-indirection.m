 set x="" write 1,@x,2 xecute @x hang @x if @x write 3,!
 zwrite @x
