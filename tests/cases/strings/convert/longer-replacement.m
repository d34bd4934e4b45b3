 set x="abc" CONVERT "a" TO "xyz" IN x write "[",x,"]",!
