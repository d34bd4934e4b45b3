legacy ; GOTO-style code with short names and pieces, as old applications have it.
 N I,X,Y,T,S S I=0,T=0
A S I=I+1 G Q:I>1000000 S X=I#13_"^"_(I#7)_"^N"
 I $P(X,"^",2)>3 D B G A
 S Y=+X G C:Y#2,A:Y=4 S T=T+Y G A
B S S=$S($P(X,"^",3)="N":1,1:2),T=T+S Q
C I X?1N1"^".E S T=T+2
 G A
Q W T,! Q
