%TI ; Asks for a time, and sets %TN to its seconds in $HOROLOG.
 for  write ! set %TN=$$FUNC($$ask^%mliteDialogue("Time: ")) quit:%TN'=""  write "  - invalid time"
 quit
INT ; The same for the time in %TS.
 set %TN=$$FUNC($get(%TS))
 quit
FUNC(time) ; The same as a function, which gives "" for what is no time. It takes 8:30 PM, 8P, 2030, NOON and MIDNIGHT.
 new hour,minute,numbers,word
 quit:$get(time)="" $piece($horolog,",",2)
 set time=$zconvert(time,"U"),numbers=$regexreplace(time,"[A-Z].*",""),word=$extract(time,$length(numbers)+1,$length(time))
 set numbers=$zstrip($regexreplace(numbers,"[^0-9]"," ","G"),"<=>W")
 if (numbers="")!(numbers="12")!(numbers="12 00") quit:word?1"N".E 43200 quit:word?1"M".E 0
 if numbers?4N set numbers=$extract(numbers,1,2)_" "_$extract(numbers,3,4)
 quit:(numbers'?1.2N.1(1" "1.2N))!(time?1":".E) ""
 set hour=+numbers,minute=+$piece(numbers," ",2)
 quit:(minute>59)!(hour*60+minute>1440) ""
 quit:word="" hour*60+minute*60
 quit:(word'?1(1"A",1"P").1"M")!(hour>12) ""
 quit hour#12+$select(word["P":12,1:0)*60+minute*60
