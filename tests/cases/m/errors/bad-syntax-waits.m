 if 0 write $zzz(1)
 set:0 x=$zu(5) write "reached",!
