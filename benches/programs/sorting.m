sorting ; Recursion over an array passed by reference: quicksort.
 new i,a,seed
 set seed=1 for i=1:1:200000 set seed=seed*16807#2147483647,a(i)=seed#1000000
 do sort(.a,1,200000)
 write a(1)," ",a(100000)," ",a(200000),!
 quit
sort(a,low,high)
 new i,j,pivot,swap
 quit:low'<high
 set pivot=a(low+high\2),i=low,j=high
 for  quit:i>j  do
 . for  quit:a(i)'<pivot  set i=i+1
 . for  quit:a(j)'>pivot  set j=j-1
 . if i'>j set swap=a(i),a(i)=a(j),a(j)=swap,i=i+1,j=j-1
 do sort(.a,low,j),sort(.a,i,high)
 quit
