 set f="t.txt" open f:newversion use f:(width=4:wrap) write "abcdefghij",! close f zsystem "cat t.txt"
