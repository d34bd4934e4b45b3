 set $zinterrupt="write ""interrupt"",!",$ztexit=1
 tstart () tstart () tcommit  write "inner",! tcommit  write "committed",!
 tstart () trollback  write "rolled back",!
