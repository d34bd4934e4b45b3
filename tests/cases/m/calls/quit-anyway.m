case write $zquit set $zquit=5 write $zquit,!
 do value write "[",$$none,"]",$$value(),!
 xecute "quit 1" write "on",!
 quit
value() quit 7
none() quit
