 set x="Abcd" CONVERT "abcd" TO "ABCD" IN x write "[",x,"]",!
