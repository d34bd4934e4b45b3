 set n=-2 write "[",$text(+n),$text(+n^case),"]",!
