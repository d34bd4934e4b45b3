 set $zstep="write $zposition,! zstep:$stack over" zbreak a:"zstep over" do a
 set $zstep="write ""out at "",$zposition,!" zbreak -*,b:"zstep outof"
 do a
 quit
a do b
 do
 . set x=1
 quit
b set x=1
 quit
