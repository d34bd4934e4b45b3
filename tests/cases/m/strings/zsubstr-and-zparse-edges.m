 write $zsubstr("abc",-5,2),"|",$zparse(".x","NAME"),"|",$zparse(".x","TYPE"),!
