 set s="é" write $l(s),$a(s),$zchset,$c(65,-1,66),$a($re(s)),!
