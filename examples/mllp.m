mllp ; An HL7 listener that acknowledges each message: mlite mllp.m [PORT [MESSAGES]]
 ; It stops after so many messages, if a count is given. With port 0 the system chooses one.
 new port,wanted,taken,event
 set port=+$piece($zcmdline," "),wanted=+$piece($zcmdline," ",2),taken=0
 ; Leave out 127.0.0.1: to take connections from other machines.
 open "hl7":(listen="127.0.0.1:"_port_":TCP":delimiter=$char(28,13)):5:"SOCKET"
 else  write "The port ",port," is taken.",! zhalt 1
 use "hl7":nowrap
 do log("listening on port "_$piece($key,"|",3))
 for  do  quit:wanted&(taken=wanted)
 . write /wait
 . set event=$key
 . if $piece(event,"|")="READ" set taken=taken+$$receive($piece(event,"|",2))
 quit
 ;
receive(handle) ; Takes a message from the current socket, and tells whether there was one.
 new message,header
 read message:5
 ; With no delimiter, the sender has gone or has stalled.
 if $key="" close "hl7":socket=handle use "hl7" quit 0
 set header=$piece($piece(message,$char(11),2),$char(13))
 write $char(11)_$$acknowledgement(header),!
 do log($piece(header,"|",9)_" "_$piece(header,"|",10)_" from "_$piece(header,"|",3))
 quit 1
 ;
acknowledgement(header) ; The sender and the receiver change places.
 new id,reply
 set id=$piece(header,"|",10)
 set reply="MSH|^~\&|"_$piece(header,"|",5,6)_"|"_$piece(header,"|",3,4)
 set reply=reply_"|"_$zdate($horolog,"YEARMMDD2460SS")_"||ACK|"_id_"|"_$piece(header,"|",11,12)
 quit reply_$char(13)_"MSA|AA|"_id_$char(13)
 ;
log(text) use $principal write text,! use "hl7"
 quit
