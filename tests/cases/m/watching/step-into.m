 set $zstep="write $zposition,! zstep into" zstep into write "rest",!
 do a
 for i=1:1:2 set x=1
 for  quit:$increment(x)>3
 for i=1:1:2 do
 . set x=1
 xecute "do a"
 quit
a ; The next line is the first with a command.
 set x=1
 quit
