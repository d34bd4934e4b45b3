records ; Patient records and FileMan dates, in the GOTO style of VistA.
 S U="^",T=0,I=0
LOOP S I=I+1 G:I>200000 DONE
 S X=2900101+(I#12*100)+(I#28),REC="DOE,JOHN "_I_U_$S(I#2:"M",1:"F")_U_X_U_U_(100000000+I)
 S Y=$P(REC,U,3) D DT S $P(REC,U,4)=Y
 S X=$P(REC,U) D NM I Y?1U.L1" ".E S T=T+1
 I $P(REC,U,2)="M",$E($P(REC,U,5),9)>4 S T=T+$L(REC)
 K X,Y G LOOP
DT S Y=$P("JAN^FEB^MAR^APR^MAY^JUN^JUL^AUG^SEP^OCT^NOV^DEC",U,+$E(Y,4,5))_" "_+$E(Y,6,7)_", "_($E(Y,1,3)+1700) Q
NM N %,F S F=$P($P(X,",",2)," "),Y=$E(F),%=1
N1 S %=%+1 I %'>$L(F) S Y=Y_$C($A(F,%)+32) G N1
 S Y=Y_" "_$P(X,",") Q
DONE W T,! Q
