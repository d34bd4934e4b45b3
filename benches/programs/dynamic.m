dynamic ; Dynamic programming: the edit distance of two strings, and a knapsack.
 new i,j,a,b,d,cost,best,weight
 set (a,b)="" for i=1:1:900 set a=a_$char(i*7#26+97),b=b_$char(i*11#23+97)
 for i=0:1:900 set d(i,0)=i,d(0,i)=i
 for i=1:1:900 for j=1:1:900 do
 . set cost=d(i-1,j-1)+($extract(a,i)'=$extract(b,j))
 . set:d(i-1,j)+1<cost cost=d(i-1,j)+1
 . set:d(i,j-1)+1<cost cost=d(i,j-1)+1
 . set d(i,j)=cost
 for i=1:1:200 set weight=i*37#91+1 for j=5000:-1:weight set cost=$get(best(j-weight))+(i*53#97) set:cost>$get(best(j)) best(j)=cost
 write d(900,900)," ",best(5000),!
 quit
