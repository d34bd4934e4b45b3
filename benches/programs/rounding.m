rounding ; Interest rounded by $JUSTIFY and kept as text, so that each sum reads it again.
 new i,m,bal,r,int,tot,o set tot=0
 for i=1:1:2000 set bal=100000+(i*13.37),r=.035+(i/100000)/12 for m=1:1:360 set int=$justify(bal*r,0,2),bal=bal+int-650.25,tot=tot+int
 write $fnumber(tot,",",2),! quit
