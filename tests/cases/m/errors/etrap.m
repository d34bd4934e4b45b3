 do sub write "back ",$ecode,! quit
sub new $etrap set $etrap="write $piece($ecode,"","",2),$piece($zstatus,"","",2,3),! set $ecode=""""" write nothing write "not here"
