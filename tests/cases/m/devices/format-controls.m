 write "ab",$x,?8,$x,?2,"|",!,$y,*65,! set $x=5 write ?7,"|",#,$y,!
