 zbreak a:"write $zposition,"" "",$stack,! zshow ""S""",a+1:"write $zposition,!",a+3:"write ""later"",!":2
 zshow "B" do a,a,a
 zbreak -a+1 zshow "B"
 zbreak -* zshow "B" do a
 quit
a write "one",!
 ; A breakpoint here stands at the next line.
 write "two",!
 write "three",!
 quit
