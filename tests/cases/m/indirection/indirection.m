 set n="a",s="b(1)",@n=1,@s=2,@s@(2)=3,l="sub",r="case",arg="x=5,y=6",@arg,e="x+y"
 write @n,@s,b(1,2),@e,$t(@l)["sub" do @l,@l^@r,@("sub^"_r) kill @"x,y" write $d(x),! quit
sub write "s" quit
