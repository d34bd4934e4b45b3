alps	write "é"
 quit
