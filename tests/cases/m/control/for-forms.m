 for i=1:1:3,"x",10:-3:5,1:.5 write i," " quit:i=2.5
 write ! for i=5:1:1 write "never"
 write i,! for a(1)=1:1:3 write a(1)
 for i=1:1:10 set i=i*2 write " ",i
