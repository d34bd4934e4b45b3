 open "none.txt":(readonly:exception="goto missing") write "opened" quit
missing write "missing",! quit
