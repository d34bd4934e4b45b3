 set $ztrap="write 1" do a write $ztrap,"|",$etrap,! set $etrap="write 2" do b write $ztrap,"|",$etrap,! quit
a set $etrap="" quit
b set $ztrap="" quit
