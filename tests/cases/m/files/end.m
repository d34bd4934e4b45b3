 set f="t.txt" open f:newversion use f:rewind read x read y
