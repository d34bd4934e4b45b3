 set x="none" do @x
