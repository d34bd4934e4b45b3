case set entry="show^case" do @entry@(1,.v) write v,!
 set label="show" do @label@(),@label@(,2),@label@(3):0,@label@(4):1
 set table(1)="show",name="table" do @table(1)@(5),@@name@(1)@(6),@"show"@(7)
 set deeper="@label" do @deeper@(.@"v",.@"w") write w,!
 set partial="show(8)" do @partial@(9)
 set argument="@label@(10)" do @argument xecute "do @label@(11)"
 do @label@($increment(label),$stack)
 do show+0(12)
 quit
show(a,b) write $get(a,"-")," ",$get(b,"-"),! set b="out" quit
