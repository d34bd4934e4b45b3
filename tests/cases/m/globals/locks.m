 lock +^a(1),+^a(1),+b:0 write $test lock -b,-^a(1) zshow "L":x write x("L",1) lock  kill x zshow "L":x write $d(x("L",1)),!
