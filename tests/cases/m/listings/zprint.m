a zprint b:b+1 quit
b ; one
 ; two
 ; three
