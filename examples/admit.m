admit ; Sends one HL7 message to a listener on this machine, such as mllp.m: mlite admit.m PORT
 new reply
 open "hl7":(connect="127.0.0.1:"_$zcmdline_":TCP":delimiter=$char(28,13):ioerror="TRAP"):5:"SOCKET"
 else  write "Nothing listens on port ",$zcmdline,".",! zhalt 1
 use "hl7":nowrap
 write $char(11),"MSH|^~\&|WARD|NORTH|LAB|NORTH|20260101120000||ADT^A01|1001|P|2.5",$char(13)
 write "PID|1||12345||Doe^Jane",$char(13),!
 read reply:5
 close "hl7"
 write $piece(reply,$char(13),2),!
 quit
