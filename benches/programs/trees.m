trees ; Walks of a tree by indirection, with $ORDER and with $QUERY.
 new i,tree,sum,node
 for i=1:1:60000 set tree(i#37,"k"_(i#101),i)=i#10
 set sum=0
 for i=1:1:3 do walk("tree") set node="tree" for  set node=$query(@node) quit:node=""  set sum=sum+@node
 write sum,!
 quit
walk(root)
 new key
 set:$data(@root)#2 sum=sum+@root
 set key="" for  set key=$order(@root@(key)) quit:key=""  do walk($name(@root@(key)))
 quit
