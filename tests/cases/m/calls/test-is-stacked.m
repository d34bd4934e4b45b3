 if 1 do  write $test
 . if 0
 if 1 set x=$$f write $test do g write $test,! quit
f() if 0
 quit 1
g if 0
 quit
