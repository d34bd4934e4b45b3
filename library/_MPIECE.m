%MPIECE(text,old,with) ; Drops the delimiters at the start, and replaces each other run of them with one.
 new at,count,piece,result
 if $get(old)="" set old=" ",text=$translate(text,$char(9)," ")
 set result="",count=$length(text,old)
 for at=1:1:count set piece=$piece(text,old,at) if piece'="" set result=result_piece_$select(at<count:$get(with," "),1:"")
 quit result
SPLIT(text,delimiter) ; An alias of an array of the pieces that are not empty.
 new at,fields,piece
 if $get(delimiter)="" set delimiter=" ",text=$translate(text,$char(9)," ")
 for at=1:1:$length(text,delimiter) set piece=$piece(text,delimiter,at) set:piece'="" fields($order(fields(""),-1)+1)=piece
 quit *fields
