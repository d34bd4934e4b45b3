 write $ztimeout,! set $ztimeout="50:write 1" write $ztimeout>49,$piece($ztimeout,":",2),!
 set $ztimeout=-1 write $ztimeout,! set $ztimeout=":write ""now"",!" write $ztimeout,!
 set $ztimeout=0 write "the line goes on",!
 set $ztimeout=".02:set late=1",late=0 for  quit:late
 set $ztimeout=".02:write ""in the wait"",!",start=$zut hang .2 write $zut-start'<200000,!
 set $etrap="write $ecode,! set $ecode=""""" do bare
 xecute "set $ztimeout=""1:bad bad"""
 quit
bare set $ztimeout=".02:" hang 5 write "not reached",!
