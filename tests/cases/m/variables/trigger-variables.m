 write $ztslate,$ztdata,$ztoldval,$ztriggerop,$ztupdate,$ztvalue,$ztname,$ztdelim,$ztcode,"|"
 set $ztwormhole="kept" write $ztwormhole,! do try("set $ztslate=1"),try("set $ztdata=1")
 quit
try(code) new $etrap set $etrap="write $piece($zstatus,"","",3),! set $ecode=""""" xecute code
 quit
