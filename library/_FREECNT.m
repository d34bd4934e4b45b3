%FREECNT ; Writes how many of the database's blocks are free.
 new free,total
 set free=$view("FREEBLOCKS","DEFAULT"),total=$view("TOTALBLOCKS","DEFAULT")
 write "Region          Free     Total          Database file",!
 write "------          ----     -----          -------------",!
 write "DEFAULT",$justify(free,13),$justify(total,10)," (",$justify(free/total*100,5,1),"%) ",$view("GVFILE","DEFAULT"),!
 quit
