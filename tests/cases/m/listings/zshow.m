 set x=1,y(2)="b" zshow "V":out zwrite out do sub quit
sub zshow "S" quit
