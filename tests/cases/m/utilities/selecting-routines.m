 do ^%RSEL,names
 do SILENT^%RSEL("alpha:alz"),names,SILENT^%RSEL("%zeb*","CALL"),names
 write %ZR("alps")=$zdirectory,!
 kill %ZR set %ZRSET=1 do SILENT^%RSEL("alp?") write $data(%ZR),^%RSET($job),$order(^%RSET($job,"")),!
 kill %ZRSET do ^%RD
 set %ZE=".m" do init^%RSEL write d(1)=$zdirectory,!
 quit
names new name set name="" write %ZR for  set name=$order(%ZR(name)) quit:name=""  write " ",name
 write !
 quit
