 read a,"?",b#3,*c,d,e:1 write a,b,c,d,e,$test,$zeof,! read f write f,$zeof,! read g write $zeof,!
