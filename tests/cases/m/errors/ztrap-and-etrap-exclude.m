 set $etrap="quit" do sub write $etrap,"|",$ztrap,! quit
sub new $ztrap set $ztrap="goto x" write $etrap,"|",$ztrap,! quit
