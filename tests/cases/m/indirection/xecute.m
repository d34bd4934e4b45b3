 set c="for i=1:1 write i quit:i=3" xecute c,"write ""no""":0,"new i set i=9 quit  write 0" write i,!
