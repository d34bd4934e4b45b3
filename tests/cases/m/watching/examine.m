 set patient="Doe",where=$zjobexam("dump.txt","V") write $zparse(where,"name"),$zparse(where,"type"),!
 open where:readonly use where read line close where write line,!
 write $zparse($zjobexam(),"name"),$zjobexam()[("_"_$job_"_3"),!
