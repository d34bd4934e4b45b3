%zebra ; one
 quit
