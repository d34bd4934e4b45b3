 set $etrap="write $piece($piece($zstatus,"","",3),""-"",3),! set $ecode="""""
 for argument="nowhere","a+99","a^missing","a:""bad bad""","-a" do
 . zbreak @argument
 zbreak a:"write 1/0" do a
 xecute "zstep sideways"
 quit
a quit
