BEDTEST ; Tests of BED, for M-Unit.
 do EN^%ut($text(+0))
 quit
 ;
SETUP ;
 kill ^BED
 quit
 ;
first ; @TEST beds are filled in order
 do CHKEQ^%ut(1,$$admit^BED("Doe"))
 do CHKEQ^%ut(2,$$admit^BED("Roe"))
 quit
 ;
reuse ; @TEST a free bed is used again
 set ^BED(1)="Doe",^BED(2)="Roe"
 do discharge^BED(1)
 do CHKEQ^%ut(1,$$admit^BED("Poe"),"the first bed is free")
 quit
