case write $$twice(2),! do show(3),bare
 write $text(twice),!,"[",$text(twice^case),"]",!
 quit
twice:(x) quit x*2
show:(x) write x,! quit
bare: write "bare",! quit
