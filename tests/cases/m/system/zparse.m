 for part="DIRECTORY","NAME","TYPE" write $zparse("/usr/lib/name.ext",part)," "
 write $zparse("name","","/usr/x.m"),$zparse("/no/such/dir/x"),"|",$zparse("/no/such/x","","","","SYNTAX_ONLY"),!
