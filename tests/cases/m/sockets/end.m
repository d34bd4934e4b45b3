 do ^pair,send^pair("last") close "c"
 read x#9:5 do show^pair(x)
 read x:5 do show^pair(x)
 write "a" do show^pair("")
 use "s":ioerror="TRAP" do try^pair("write 1")
 do ^pair use "s":ioerror="TRAP" close "c"
 do try^pair("read x"),try^pair("read x")
 do ^pair use "s":(ioerror="TRAP":exception="goto lost") close "c"
 read x
 quit
lost set $ecode="" do say^pair($piece($zstatus,",",3))
