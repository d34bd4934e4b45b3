 ; Texts of one outline share their code, and must not share their values.
 new i,s,a,t,n
 set s=0 for i=100:1:140 xecute "set s=s+"_i_"#107,a("_i_",""k"_i_""")=-"_i_"/8"
 write s," ",a(100,"k100")," ",a(123,"k123")," ",a(140,"k140"),!
 for i=10:1:19 set @("^g("_i_",""x"_i_""",1."_(i#9+1)_")="_i_"+1*2")
 zwrite ^g
 for i=10:1:21 if @("$data(^g("_i_"))") write i," "
 write !
 for t="10","00","07","1.","99" xecute "write "_t_","" "",$length("_t_"),""|"""
 write !
 for t="""ab""","""cd""","""e;""","""""""""","""fg""" xecute "write "_t_"_$length("_t_")"
 write !
 for n=1:1:6 xecute "write ""123""?"_n_"N,+$justify(2/3,0,"_n_"),$select("_(n#2)_":""y"",1:""n""),"" """
 write !
 for n=1:1:4 xecute "do l"_n_"("_n_")"
 write !
 set n=0 do deep write !
 for i=1:1:4 do fails(i)
 quit
deep set n=n+1 quit:n>6  xecute "do deep write "_n quit
fails(i) new $etrap set $etrap="write $stack($stack,""MCODE""),"" "",$piece($ecode,"","",2),! set $ecode="""""
 xecute "write 6/"_(i#2)_",!"
 quit
l1(x) write "a",x quit
l2(x) write "b",x quit
l3(x) write "c",x quit
l4(x) write "d",x quit
