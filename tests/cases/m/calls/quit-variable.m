 do f write $$f,! quit
f() write $quit quit:$quit "v" quit
