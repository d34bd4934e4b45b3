 set ^a="top",^a(1)="one one",^ab(1,"x=")="q""é"_$char(9),^ab(2)=-.5,^b(2)=12,^%z=1
 set x=2 do ^%G
