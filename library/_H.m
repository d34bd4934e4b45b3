%H ; Dates and times to and from $HOROLOG.
 quit
%CDS set %DAT=$$CDS(%DT) quit
%CTS set %TIM=$$CTS(%TM) quit
%CDN set %DAT=$$CDN(%DT) quit
%CTN set %TIM=$$CTN(%TM) quit
CDS(day) quit +$zdate(day,"MM")_"/"_+$zdate(day,"DD")_"/"_$zdate(day,"YEAR")
CTS(seconds) quit $zdate(","_seconds,"24:60:SS")
CTN(time) quit time*60+$piece(time,":",2)*60+$piece(time,":",3)
CDN(date) ; MM/DD/YY or MM/DD/YYYY. $ZDATEFORM says which century two digits are in.
 new month,year
 set month=date-3,year=+$piece(date,"/",3)
 if $length($piece(date,"/",3))<3 set year=$select($zdateform>1840:year-$zdateform#100+$zdateform,$zdateform:year+2000,1:year+1900)
 ; Years run from March here, so that a leap day is the last of one.
 set year=year+(month+12\12)-1,month=month#12
 quit 365*year+(year\4)-(year\100)+(year\400)+(153*month+2\5)+$piece(date,"/",2)-672352
