 set a(1)=1,a(2)=2 write $zprevious(a("")),$zp(a(2)),"|",$zsubstr("aéb",1,2),"|",$zsubstr("aéb",2,3),$zwidth("a漢é"),!
