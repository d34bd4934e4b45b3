 for pattern="1A ","1A;letter","1N ; digit" write "a"?@pattern
 write !
