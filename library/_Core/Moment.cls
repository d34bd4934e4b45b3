/// What the datatypes for times share. A moment is as <code>$HOROLOG</code> has it, with any fraction of a second.
/// A text that cannot be read gives the empty string, and so does that.
Class %Core.Moment [ Abstract ]
{

/// The first day of 1970.
Parameter EPOCH = 47117;

Parameter MONTHS = "JANUARY FEBRUARY MARCH APRIL MAY JUNE JULY AUGUST SEPTEMBER OCTOBER NOVEMBER DECEMBER";

/// Reads <code>YYYY-MM-DD</code>, and any time after it.
ClassMethod Read(text As %String) As %String
{
    if text'?4N1"-"1.2N1"-"1.2N.1(1(1" ",1"T")1.2N1":"2N.1(1":"2N.1(1".".N))) quit ""
    set text = $translate(text,"T"," "), time = $piece($piece(text," ",2),".")
    set day = $zdateh($piece(text," "),3,,,,,$$$FirstDay,,"")
    if (day="") || (time>23) || ($piece(time,":",2)>59) || ($piece(time,":",3)>59) quit ""
    set seconds = time*60+$piece(time,":",2)*60+$piece(time,":",3)+("."_$extract($piece(text,".",2),1,9))
    quit day_","_seconds
}

/// A moment as a <class>%TimeStamp</class>.
ClassMethod Stamp(moment As %String) As %TimeStamp
{
    if moment="" quit ""
    set digits = $length($piece(+$piece(moment,",",2),".",2))
    quit $zdatetime(moment,3,1,$select(digits>9:9,1:digits),,,,,$$$FirstDay)
}

/// The seconds since the start of 1970.
ClassMethod Seconds(moment As %String) As %Numeric
{
    quit moment-..#EPOCH*86400+$piece(moment,",",2)
}

/// The reverse.
ClassMethod FromSeconds(seconds As %Numeric) As %String
{
    set time = seconds#86400
    quit (seconds-time/86400+..#EPOCH)_","_time
}

/// Reads XML's <code>dateTime</code>. If <var>zone</var> is UTC the result is in UTC, and otherwise any zone is dropped.
ClassMethod FromXSD(text As %String, zone As %String) As %String
{
    if $extract(text,*)="Z" quit ..Read($extract(text,1,*-1))
    if text'?10.E1(1"+",1"-")2N1":"2N quit ..Read(text)
    set moment = ..Read($extract(text,1,*-6))
    if (moment="") || (zone'="UTC") quit moment
    set offset = $extract(text,*-4,*-3)*60+$extract(text,*-1,*)*60
    quit ..FromSeconds(..Seconds(moment)-($extract(text,*-5)_offset))
}

/// Reads a date with a month's name or with numbers in the given order, and any time after it.
ClassMethod ReadLoosely(text As %String, order As %String) As %String
{
    set text = $zstrip($zconvert(text,"U"),"<>W"), seconds = 0
    if (text="") || (text?4N1"-".E) quit ""
    set start = $locate(text,"\d+(:[\d:.]+ ?([AP]M)?| ?[AP]M)$",1,end,time)
    if start set seconds = ..LooseTime(time), text = $zstrip($extract(text,1,start-1),">W")
    set day = $select(text="":+$horolog,text?.E1A.E:..NamedDate(text),1:..NumberedDate(text,order))
    quit $select((day="")||(seconds=""):"",1:day_","_seconds)
}

ClassMethod LooseTime(text As %String) As %Time [ Private ]
{
    set half = $zstrip(text,"*E'A"), text = $translate(text,"APM "), hour = +text
    if (hour>23) || ($piece(text,":",2)>59) || ($piece(text,":",3)>=60) quit ""
    if ((half="PM") && (hour=0)) || ((half="AM") && (hour>12)) quit ""
    if half'="" set hour = hour#12+$select(half="PM":12,1:0)
    quit hour*60+$piece(text,":",2)*60+$piece(text,":",3)+($piece(text,":",4)/1000)
}

ClassMethod NumberedDate(text As %String, order As %String) As %Date [ Private ]
{
    set text = $translate(text,".-","//"), order = $zconvert(order,"L")
    if text'?1.4N2(1"/"1.4N) quit ""
    for place = 1:1:3 set part($extract(order,place)) = $piece(text,"/",place)
    quit ..Day(part("y"),part("m"),part("d"))
}

/// Of the numbers, one of four digits is the year; failing that, the last is.
ClassMethod NamedDate(text As %String) As %Date [ Private ]
{
    set name = $zstrip(text,"*E'A"), end = $find(" "_..#MONTHS," "_name)
    if ($length(name)<3) || 'end quit ""
    set numbers = $zstrip($translate(text,name_",",$justify("",$length(name)+1)),"<=>W")
    if numbers'?1.4N.1(1" "1.4N) quit ""
    set year = $piece(numbers," ",*), day = $piece(numbers," ",*-1)
    if $length(day)=4 set day = year, year = $piece(numbers," ")
    quit ..Day(year,$length($extract(..#MONTHS,1,end-2)," "),$select(day="":1,1:day))
}

ClassMethod Day(year As %String, month As %Integer, day As %Integer) As %Date [ Private ]
{
    if $length(year)<=2 set year = year+$select(year<50:2000,1:1900)
    quit $piece(..Read(year_"-"_month_"-"_day),",")
}

}
