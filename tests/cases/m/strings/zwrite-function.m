 write $zwrite("a""b"_$c(0,1)_"é"),$zwrite(12),$zwrite("012"),$zwrite(""),$zwrite("""a""_$C(66)",1),!
