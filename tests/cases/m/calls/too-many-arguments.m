 do sub(1,2)
sub(a) quit
