 zbreak a:"quit",b:"goto c" do a,b
 quit
a write "a",! quit
b write "b",! quit
c write "c ",$stack,! quit
