 for i=1:1 for j=1:1 goto out:i*j=3
out write i,j goto out+2:0,out+1
 write "end",!
