 for f="b.txt","a.txt" open f:newversion close f
 for  set f=$zsearch("*.txt") quit:f=""  write $zparse(f,"NAME")
