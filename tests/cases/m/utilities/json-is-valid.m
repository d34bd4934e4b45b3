 set a("""")="\"_$char(9),a(1)=-.5,a(2)="007" do ^%JSWRITE("a","[*]","noglvname") write !
