alpha ; The first.
 ;; data
 write "one; one",! ; a remark
	quit

more ; a label
 quit
