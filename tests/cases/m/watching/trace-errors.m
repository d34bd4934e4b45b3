 set $etrap="write $piece($piece($zstatus,"","",3),""-"",3),! set $ecode="""""
 for argument="1","1:""local""","1:""^t(name)""","0" xecute "view ""TRACE"":"_argument
 view "TRACE":1:"^t($job)"
 view "TRACE":0 write $data(^t($job,"*RUN")),!
