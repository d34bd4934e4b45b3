 do a write "end",! quit
a new $etrap set $etrap="write $piece($zstatus,"","",1,3),$ecode,! set $ecode=""""" do b quit
b new $ztrap set $ztrap="write worse" do c quit
c write bad
