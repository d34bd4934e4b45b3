 set x="a#b#" CONVERT "#" TO "" IN x write "[",x,"]",!
