 for files="good.m","bad.m","-noobject good","*d.m","good.m case.m","absent.m" zcompile files write $zcstatus,!
