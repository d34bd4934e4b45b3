%DATE ; Asks for a date, and sets %DN to its day in $HOROLOG.
 for  write ! set %DN=$$FUNC($$ask^%mliteDialogue("Date: ")) quit:%DN'=""  write "  - invalid date"
 quit
INT ; The same for the date in %DS.
 set %DN=$$FUNC($get(%DS))
 quit
FUNC(date) ; The same as a function, which gives "" for what is no date.
 ; It takes 3/14/2015, 14 MAR 15, March 14, and TODAY, TOMORROW or YESTERDAY, which may be cut short and have +n or -n.
 new day,month,parts,word,year
 set date=$zconvert($get(date),"U"),parts=$zstrip($regexreplace(date,"([A-Z]+|[0-9]+)|.","$1 ","G"),"<=>W")
 set word=$piece(parts," ")
 quit:parts="" +$horolog
 quit:$$starts("TODAY",word) $horolog+$$offset(date,word)
 quit:$$starts("TOMORROW",word) $horolog+1+$$offset(date,word)
 quit:$$starts("YESTERDAY",word) $horolog-1+$$offset(date,word)
 quit:$length(parts," ")>3 ""
 set month=word,day=$piece(parts," ",2),year=$piece(parts," ",3)
 if day?1.A set month=day,day=word
 if month?1.A set month=$$monthNamed(month)
 quit:(day'?1.N)!(year'?.N)!(month<1)!(month>12) ""
 set:year="" year=$zdate($horolog,"YEAR")
 quit $$CDN^%H(+month_"/"_+day_"/"_year)
starts(whole,start) quit $extract(whole,1,$length(start))=start
offset(date,word) ; The days that are added after a word.
 new rest
 set rest=$piece(date,word,2)
 quit $select(rest?1(1"+",1"-").E:rest\1,1:0)
monthNamed(start) ; The first month whose name starts so, or 0.
 new month,names
 set names="JANUARY FEBRUARY MARCH APRIL MAY JUNE JULY AUGUST SEPTEMBER OCTOBER NOVEMBER DECEMBER"
 for month=1:1:13 quit:$$starts($piece(names," ",month),start)
 quit month#13
