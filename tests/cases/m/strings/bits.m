 set a=$zbitset($zbitstr(10),3,1),b=$zbitstr(10,1) write $zbitlen(a),$zbitget(a,3),$zbitcount($zbitxor(a,b)),$zbitfind(a,1),$zbitcount($zbitand(a,b)),$zbitcount($zbitor(a,$zbitnot(a))),!
