 do sub quit
sub set $etrap="write $piece($zstatus,"","",3),! set $ecode=""""" zmessage 150373210
