 write $test,!
