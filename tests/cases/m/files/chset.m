 set f="t.txt" open f:(newversion:ochset="UTF-16BE") use f write "é",! close f zsystem "od -An -tx1 t.txt"
 open f:(readonly:ichset="UTF-16BE") use f read x close f write x,!
