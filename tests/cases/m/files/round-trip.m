 set f="t.txt" open f:newversion use f write "one",!,"two" close f open f:append use f write "three",! close f
 open f:readonly for  use f read x set e=$zeof use $p quit:e  write x,";"
 use f:rewind read x close f:delete write x,$zsearch(f),!
