 open "queue":fifo use "queue" write "abc",!,"de"
 read one:5,two:5,none:.05 set timely=$test,end=$zeof
 close "queue":delete
 write one," ",two," [",none,"] ",timely,end," [",$zsearch("queue"),"]",!
