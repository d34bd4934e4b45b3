 do a write "end",! quit
a new $etrap set $etrap="write $piece($zstatus,"","",3),$ecode,! set $ecode=""""" do b quit
b new $etrap set $etrap="write worse" do c quit
c write bad
