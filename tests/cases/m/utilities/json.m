 set a=1,a(1)="x",a(1,"k")=5,a(2,3)="y",b(1)=1
 do ^%JSWRITE("a"),^%JSWRITE("a(1)","#"),^%JSWRITE("a(1)","[*]","noglvname"),^%JSWRITE(),^%JSWRITE("a","*#"),STDIN^%JSWRITE
