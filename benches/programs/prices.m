prices ; Short decimals: prices, tax, and rounding by integer division.
 new i,t,p,q,x set t=0
 for i=1:1:1500000 set p=i#1000/100+.99,q=i#7+1,x=p*q*1.0825,x=x*100+.5\1/100,t=t+x
 write t,! quit
