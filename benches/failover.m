failover ; A client of tools/failover.py, whose name is the argument. It works until ^stop has a value.
 ; For each piece of work it writes "done" once that is acknowledged, or the error.
 for number=1:1 do attempt quit:$get(isOver)
 quit
attempt set kind=$piece("lock,increment,transaction",",",number#3+1)
 new $etrap set $etrap="do recover"
 if $data(^stop) set isOver=1 quit
 goto @kind
done write "done ",kind," ",number," ",got,!
 quit
lock lock +^locked set (got,^locked)=$get(^locked)+1,^log(kind,$zcmdline,number)=got lock -^locked
 goto done
increment set got=$increment(^incremented)
 goto done
transaction tstart ():serial
 set (got,^committed)=$get(^committed)+1,^log(kind,$zcmdline,number)=got
 set ^account(number#5)=$get(^account(number#5))-1,^account(got#7)=$get(^account(got#7))+1
 tcommit
 goto done
recover write $piece($piece($zstatus,",",3),"-",3)," ",kind,! set $ecode=""
 trollback:$tlevel  lock  hang .05
 quit
