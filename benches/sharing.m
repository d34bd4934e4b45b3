sharing ; Work for tools/sharing.py and tools/postgresql.py. The arguments are a start and an end, as $ZUT gives them.
 ; Each label writes how many operations it got through.
 quit
begin set count=0,end=$piece($zcmdline," ",2) for  quit:$zut>$zcmdline  hang .01
 quit
increment do begin for  quit:$zut>end  if $increment(^counter) set count=count+1
 write count quit
lock do begin for  quit:$zut>end  lock +^counter set ^counter=$get(^counter)+1 lock -^counter set count=count+1
 write count quit
batch do begin for  quit:$zut>end  do
 . tstart ():transactionid="BATCH" set ^counter=$get(^counter)+1 tcommit
 . set count=count+1
 write count quit
durable do begin for  quit:$zut>end  tstart () set ^own($job)=count tcommit  set count=count+1
 write count quit
own do begin for  quit:$zut>end  lock +^own($job) set ^own($job)=$get(^own($job))+1 lock -^own($job) set count=count+1
 write count quit
set do begin for  quit:$zut>end  set ^new($job,count)=count,count=count+1
 write count quit
read do begin for  quit:$zut>end  set value=$get(^walk($random(1000000))),count=count+1
 write count quit
