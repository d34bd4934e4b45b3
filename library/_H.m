%H ; Dates and times to and from $HOROLOG. What is out of range gives "".
 quit
%CDS ; Sets %DAT to the date of the day %DT.
 set %DAT=$$CDS(%DT)
 quit
%CTS ; Sets %TIM to the time of the seconds %TM.
 set %TIM=$$CTS(%TM)
 quit
%CDN ; Sets %DAT to the day of the date %DT.
 set %DAT=$$CDN(%DT)
 quit
%CTN ; Sets %TIM to the seconds of the time %TM.
 set %TIM=$$CTN(%TM)
 quit
CDS(day) ; M/D/YYYY.
 quit:day<0 ""
 quit +$zdate(+day,"MM")_"/"_+$zdate(+day,"DD")_"/"_$zdate(+day,"YEAR")
CTS(seconds) ; HH:MM:SS.
 quit:(seconds<0)!(seconds'<86400) ""
 quit $zdate(","_+seconds,"24:60:SS")
CTN(time) ; From H:MM:SS.
 quit:(time<0)!(time>24) ""
 quit time*60+$piece(time,":",2)*60+$piece(time,":",3)
CDN(date) ; From M/D/YY or M/D/YYYY. $ZDATEFORM says which century two digits are in.
 new day,month,year
 set month=+date,day=+$piece(date,"/",2),year=+$piece(date,"/",3)
 if $length($piece(date,"/",3))<3 set year=$select($zdateform>1840:year-$zdateform#100+$zdateform,$zdateform:year+2000,1:year+1900)
 quit:(day<1)!($$before(year,month)+day>$$before(year,month+1)) ""
 quit $$before(year,month)+day
before(year,month) ; The day before a month's first.
 ; Years run from March here, so that a leap day is the last of one.
 set year=year+(month+9\12)-1,month=month-3#12
 quit 365*year+(year\4)-(year\100)+(year\400)+(153*month+2\5)-672352
