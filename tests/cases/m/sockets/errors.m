 do ^pair
 for line=1:1 set commands=$piece($text(tries+line),";",2) quit:commands=""  do try^pair(commands)
 quit
tries ;
 ;open "x":(connect="127.0.0.1:1:UDP"):0:"SOCKET"
 ;open "x":(connect="127.0.0.1:port:TCP"):0:"SOCKET"
 ;open "x":(connect="1:TCP"):0:"SOCKET"
 ;open "x":(connect="a:LOCAL":listen="a:LOCAL"):0:"SOCKET"
 ;open "x":(listen="no/folder:LOCAL":ioerror="TRAP"):0:"SOCKET"
 ;open "s":(listen="b:LOCAL":attach="listener"):0:"SOCKET"
 ;open "YGTMSOCKETPOOL":::"SOCKET"
 ;use "s":socket="none"
 ;use "s":(detach=h:nodelimiter)
 ;use "s":morereadtime=1000
 ;use "s":zbfsize=2000000
 ;use "s":options="FOO=1"
 ;use "s" write /listen(1)
 ;use "s" write /wait(0,"FOO")
 ;use "s" write /eof
 ;use "s" write /pass(,0,"none")
 ;write $zsocket("s","FOO")
 ;write $zsocket($principal,"NUMBER")
 ;open "empty":::"SOCKET" use "empty" read x:0
 ;use $principal:(nodelimiter:ioerror="TRAP")
