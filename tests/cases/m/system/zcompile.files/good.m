 write "good",! quit
