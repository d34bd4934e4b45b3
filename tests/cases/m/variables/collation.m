 for k=10,9,-1,.5,"01","a","A","1E1",-.25,"é" set a(k)="",^a(k)=""
 set k="" for  set k=$order(a(k)) quit:k=""  write k," "
 write ! for  set k=$order(^a(k),-1) quit:k=""  write k," "
