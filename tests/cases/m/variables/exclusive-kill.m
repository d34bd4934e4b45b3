 set a=1,b=2,c=3 do sub(.a) zwrite  quit
sub(x) kill (x,b) quit
