case set a=0,a(1)=1,a(1,2)=2,a(1,2,3)=3,a(2,"x")=4,a(3,1,1)=5 merge ^a=a
 for selectors="","*",":",",",",,",":,:","1,","1,:",":,2,:","1,:2",":,:,*","?1N,:","1,,3" do
 . write "(",selectors,")",! zwrite @("a("_selectors_")"),@("^a("_selectors_")")
 set name="a(1)" zwrite @name@(:)
 zwrite $zl,$tl
 do missing
 quit
missing new $etrap set $etrap="write $piece($ecode,"","",2),! set $ecode=""""" zwrite a(2)
