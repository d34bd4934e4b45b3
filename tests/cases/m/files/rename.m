 set f="a.txt" open f:newversion use f write 1,! close f:rename="b.txt" write $zsearch(f)="",$zsearch("b.txt")'="",!
