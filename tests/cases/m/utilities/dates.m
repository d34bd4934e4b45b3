 for date="2/29/2024","2/29/2023","2/29/1900","4/31/2024","13/1/2024","1/0/2024","1/5/98","12/31/1840","1-5-2002","march 3, 2002","22 Nov 2002","3mar02","ju 3 2002","marx 3 2002","2024-02-29","1/5/2002 x","junk" write date,"=",$$FUNC^%DATE(date),!
 for date="","t","T+1","today-3","tom","y" write date,"=",$$near(date),!
 set $zdateform=1975 write $$FUNC^%DATE("1/5/80")," ",$$FUNC^%DATE("1/5/10"),!
 set %DS="1/5/2002" do INT^%DATE write %DN,!
 do ^%DATE write !,%DN,!
 write $$CDN^%H("2/30/2002"),"|",$$CDS^%H(60000),"|",$$CTS^%H(86400),"|",$$CTN^%H("1:2:3"),!
 quit
near(date) new day,today ; Midnight may pass meanwhile.
 for  set today=+$horolog,day=$$FUNC^%DATE(date) quit:today=+$horolog
 quit day-today
