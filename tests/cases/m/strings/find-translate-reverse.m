 write $f("banana","an"),$f("banana","an",4),$f("banana","x"),$f("a",""),$f("é1","1"),$zfind("é1","1"),$tr("banana","an","A"),$tr("aa","aa","xy"),$re("héj"),!
