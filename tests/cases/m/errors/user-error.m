 do sub quit
sub set $etrap="write $ecode,! set $ecode=""""",$ecode=",U13,"
