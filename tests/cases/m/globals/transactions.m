 set ^a=1 tstart  set ^a=2 tstart  set ^b=3 write $tlevel trollback 1 write $tlevel,^a,$d(^b) tcommit  tstart  kill ^a trollback  write $tlevel,^a,!
