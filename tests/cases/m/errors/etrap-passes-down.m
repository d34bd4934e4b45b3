 do outer write "done",! quit
outer new $etrap set $etrap="write ""outer "" set $ecode=""""" do inner quit
inner new $etrap set $etrap="write ""inner """ set x=0 write 1/x
