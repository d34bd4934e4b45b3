 for key="JNLACTIVE","JNLFILE","FREEZE","GVNEXT" write key,"=",$view(key,"default"),!
 write $view("GVFILE","DEFAULT")'="",$view("TOTALBLOCKS","DEFAULT")'<$view("FREEBLOCKS","DEFAULT"),$view("UND"),!
 for field="gd_region.max_rec_size","sgmnt_data.max_key_size","node_local.ref_cnt","sgmnt_data.null_subs" write $$^%PEEKBYNAME(field,"DEFAULT"),!
 do try("write $view(""GVFILE"",""X"")"),try("write $view(""GVFILE"")"),try("write $view(""GVF"")"),try("write $view(""REGION"",""a"")")
 do try("write $$^%PEEKBYNAME(""a.b"",""DEFAULT"")"),try("write $$^%PEEKBYNAME(""gd_region.open"")"),try("view ""FLUSH"":""X""")
 view "NOISOLATION":"^a,^b","NOISOLATION":"-^a","NOISOLATION":"+^c"
 for name="^a","^b","^c" write $view("NOISOLATION",name)
 open "f":newversion write !,$view("DEVICE","f"),"|",$view("DEVICE","g"),!
 quit
try(code) new $etrap set $etrap="write $piece($zstatus,"","",3),! set $ecode=""""" xecute code
 quit
