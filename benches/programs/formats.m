formats ; A report's lines: dates, amounts with commas, and fields checked by patterns with repeat counts.
 new i,line,name,total set total=0
 for i=1:1:400000 do
 . set name=$zconvert("Patient "_(i#5000),"U")
 . set line=$zdate(50000+(i#9000),"DD MON YEAR")_"||"_$justify($fnumber(i#99991/4,",",2),12)_"||"_name
 . if name?3.245ANP set total=total+$length($piece(line,"||",2))
 write total," ",line,!
 quit
