 set x="a+b#c" CONVERT "+#" TO "&" IN x write "[",x,"]",!
