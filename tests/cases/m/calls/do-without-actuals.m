 ; With no actual list, the formals are the caller's own variables.
case set a="outer" do show,show^case,@"show" write a,!
 set a="outer" do show() write a,!
 write $$show,a,!
 do trailing(1)
 quit
show(a) write $get(a,"-"),! set a="inner" quit:$quit "" quit
trailing(x,) write x,! quit
