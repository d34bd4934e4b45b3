case set label="one",name="label",routine="case",other="routine",table(1)="sum",table(2)="case",root="table"
 write $$@@name,$$@@name^case,$$one^@@other,!
 write $$@@root@(1)(2,3),$$@@root@(1)^@@root@(2)(4,5)+1,!
 quit
one() quit 1
sum(a,b) quit a+b
