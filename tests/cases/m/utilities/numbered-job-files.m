 view "JOBPID":1 lock +^gate job child^case:(error="errors")
 for  quit:$data(^started)  hang .01
 write $zsearch("case.mjo."_$zjob)'="",$zsearch("errors."_$zjob)'="",$zsearch("case.mjo")="",!
 write $$^%PEEKBYNAME("node_local.ref_cnt","DEFAULT"),!
 lock
 for  quit:'$zgetjpi($zjob,"ISPROCALIVE")  hang .01
 quit
child set ^started=1 lock ^gate
 quit
