top do a quit
a new $estack write $$b,! quit
b() write $stack,$estack,$zlevel,$stack(-1) for i=0:1:2 write " ",$stack(i,"PLACE") write:i $stack(i)
 quit " "_$zposition_$stack(1,"MCODE")
