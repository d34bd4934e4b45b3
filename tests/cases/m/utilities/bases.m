 for n=0,12,-1,-256,"12x",4294967296,"123456789012345678901234567890" write $$FUNC^%DH(n)," ",$$FUNC^%DO(n)," ",$$FUNC^%DO(n,2),!
 for n="",17,"ff","fg",-1,"FFFFFFFFFFFFFFFF" write $$FUNC^%HD(n)," ",$$FUNC^%HO(n),!
 for n=0,17,-1,"7777777777777777777777" write $$FUNC^%OD(n)," ",$$FUNC^%OH(n),!
 set (%DH,%DO,%HD,%HO,%OD,%OH)=17,%S="é€" kill n
 do ^%DH,^%DO,^%HD,^%HO,^%OD,^%OH,^%UTF2HEX kill %S do ^%HEX2UTF zwrite
 do INT^%DO,INT^%HD,INT^%OH write !,%DO," ",%HD," [",%OH,"]",!
