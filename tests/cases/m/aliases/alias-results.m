 set *x=$$make zwrite x quit
make() new t set t(1)="one" quit *t
