case do one write "case",!
 do two write "case",!
 quit
one do deeper(-1) write "one",! quit
two do deeper(-2) write "two",! quit
deeper(level) zgoto level
