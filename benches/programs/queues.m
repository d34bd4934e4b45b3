queues ; Local arrays as queues: by decimal times, newest first, and with a far subscript that comes and goes.
 new due,i,list,newest,total set total=0
 for i=1:1:20000 set list(i)=i
 for i=1:1:300000 do
 . set due(i*7919#1009/100+(i\100))=i,newest(-i*100)=i,list(100000)=i
 . kill list(100000)
 . if i#2 set total=total+$order(due("")) kill due($order(due("")))
 write total," ",$order(newest("")),!
 quit
