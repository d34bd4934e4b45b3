pair ; The device s listens and has accepted a connection from c. s is current, and h is the connection's handle.
 close "s":destroy,"c":destroy
 open "s":(listen="pair.socket:LOCAL":attach="listener"):5:"SOCKET"
 open "c":(connect="pair.socket:LOCAL":attach="client"):5:"SOCKET"
 use "s" write /wait(5) set h=$piece($key,"|",2)
 quit
send(text) use "c" write text use "s"
 quit
say(text) new device set device=$io use $principal write text,! use device
 quit
show(x) do say($zwrite(x)_" test="_$test_" zb="_$zwrite($zb)_" za="_$za_" eof="_$zeof_" x="_$x_" device="_$device)
 quit
try(commands) new $etrap set $etrap="do say^pair($piece($zstatus,"","",3)) set $ecode="""""
 xecute commands_" do say^pair(""no error"")"
 quit
