 set ^b(2)="x" write 0&^a(0&^b(1),^(2)),$reference,!
