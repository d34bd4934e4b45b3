 ; A heading

; in three lines
go(a) write $get(a,"-"),! quit:$quit a+1 quit
