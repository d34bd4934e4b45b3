 for i=1:1:3 do  write ";"
 . quit:i=2
 . do
 . . write i
 . write "x"
