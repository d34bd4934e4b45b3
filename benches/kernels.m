kernels ; Gigabytes a second through whole-string functions, on a megabyte of text. GT.M runs the first four.
 new i,text,lower,upper,code
 set text="" for i=1:1:22000 set text=text_"The quick brown fox,  123 jumps over "_$extract(i_"abcdefg",1,8)_"."
 set lower="abcdefghijklmnopqrstuvwxyz",upper="ABCDEFGHIJKLMNOPQRSTUVWXYZ"
 for i=1:1:$select($zversion["mlite":8,1:4) set code=$piece($text(calls+i),";;",2) write $$speed(code)," ",code,!
 quit
speed(code) ; The best of five rounds.
 new best,i,result,round,start
 set best=1E9 for round=1:1:5 set start=$zut xecute "for i=1:1:100 set result="_code set:$zut-start<best best=$zut-start
 quit $justify($length(text)/best/10,5,1)
calls ;
 ;;$translate(text,lower,upper)
 ;;$translate(text,"aeiou ")
 ;;$ztranslate(text,lower,upper)
 ;;$ztranslate(text,"aeiou ")
 ;;$zstrip(text,"*P")
 ;;$zstrip(text,"<=>W")
 ;;$convert(lower,upper,text)
 ;;$convert("aeiou ","",text)
