/// The calendar behind SQL's functions. A moment is a day as <code>$HOROLOG</code> counts them, and a second in it.
Class %Core.Moments [ Abstract ]
{

Parameter MONTHS = "January February March April May June July August September October November December";

/// The first day of the year 1, and of 1900.
Parameter FIRSTDAY = -672045;

Parameter DEFAULTDAY = 21550;

/// The full name of a part.
ClassMethod Part(name As %String) As %String [ Private ]
{
    set name = $zconvert(name,"L")
    for names = "year yy yyyy","quarter qq q","month mm m","week wk ww","weekday dw","dayofyear dy y","day dd d","hour hh","minute mi n","second ss s","millisecond ms","sqltimestamp sts" {
        if name'[" ", (" "_names_" ")[(" "_name_" ") return $piece(names," ")
    }
    do ##class(%Core.System).Raise("<ZDDIF>",name_" is no part of a date or a time")
}

/// The seconds in a part that is no longer than a week.
ClassMethod Length(part As %String) As %Numeric [ Private ]
{
    quit $case(part,"week":604800,"day":86400,"dayofyear":86400,"weekday":86400,"hour":3600,"minute":60,"second":1,"millisecond":.001)
}

/// Tells whether there is any moment.
ClassMethod Read(text As %String, Output day As %Integer, Output second As %Numeric) As %Boolean [ Private ]
{
    set text = $zstrip(text,"<>W")
    if text="" quit 0
    if $match(text,"-?\d{1,7}(,\d*\.?\d+)?") {
        set day = +text, second = +$piece(text,",",2)
        quit 1
    }
    set day = ..#DEFAULTDAY, second = 0
    set clock = ##class(%Regex.Matcher).%New("(?i)(?:^|[ T])(\d\d?)(?::(\d\d?)(?::(\d\d?)(?:([.:])(\d+))?)? ?([AP]M)?| ?([AP]M))Z?(?= |$)",text)
    if clock.Locate() {
        set hour = clock.Group(1), half = $zconvert(clock.Group(6)_clock.Group(7),"U")
        if (hour>$select(half="":23,1:12)) || (clock.Group(2)>59) || (clock.Group(3)>59) do ..Reject(text)
        if half'="" set hour = hour#12+$select(half="PM":12,1:0)
        set fraction = $select(clock.Group(4)=":":clock.Group(5)/1000,1:+("."_clock.Group(5)))
        set second = hour*60+clock.Group(2)*60+clock.Group(3)+fraction
        set text = $zstrip(clock.ReplaceFirst(""),"<>W")
    }
    if text'="" set day = ..ReadDate(text)
    quit 1
}

ClassMethod ReadDate(text As %String) As %Integer [ Private ]
{
    set words = $zstrip($translate(text,"/-.,","    "),"<=>W"), month = "", numbers = ""
    if $length(words," ")'=3 do ..Reject(text)
    for index = 1:1:3 {
        set word = $piece(words," ",index)
        if word?1.4N set numbers = numbers_$listbuild(word) continue
        set place = $find(" "_..#MONTHS," "_$zconvert(word,"W"))
        if ($length(word)<3) || 'place || (month'="") do ..Reject(text)
        set month = $length($extract(..#MONTHS,1,place-2)," ")
    }
    set isYearFirst = ($length($list(numbers))>2)
    if isYearFirst {
        set year = $list(numbers), date = $list(numbers,*)
    } else {
        set year = $list(numbers,*), date = $list(numbers,*-1)
    }
    if month="" set month = $list(numbers,1+isYearFirst)
    if $length(year)<=2 set year = 1900+year
    if (month<1) || (month>12) || (date<1) || (year<1) do ..Reject(text)
    set month = year*12+month-1, day = ..FirstDay(month)+date-1
    if date>28, ..Months(day)'=month do ..Reject(text)
    quit day
}

ClassMethod Reject(text As %String) [ Private ]
{
    do ##class(%Core.System).Raise("<ILLEGAL VALUE>",text_" is no date or time")
}

/// Its date as yyyy-mm-dd.
ClassMethod Date(day As %Integer) As %String [ Private ]
{
    quit $zdate(day,3,,,,,..#FIRSTDAY)
}

ClassMethod TimeStamp(day As %Integer, second As %Numeric) As %TimeStamp [ Private ]
{
    quit ..Date(day)_" "_$ztime(second\1)_$select(second#1:second#1,1:"")
}

/// How many months the day's comes after January of the year 0.
ClassMethod Months(day As %Integer) As %Integer [ Private ]
{
    set date = ..Date(day)
    quit $piece(date,"-")*12+$piece(date,"-",2)-1
}

/// The first day of such a month. The count of days starts a year with March, which puts a leap day last.
ClassMethod FirstDay(months As %Integer) As %Integer [ Private ]
{
    set year = months-2\12, month = months-2#12
    quit 365*year+(year\4)-(year\100)+(year\400)+(153*month+2\5)-306+..#FIRSTDAY
}

/// A count of whole parts since a fixed moment.
ClassMethod Ordinal(part As %String, day As %Integer, second As %Numeric) As %Integer [ Private ]
{
    set months = $case(part,"year":12,"quarter":3,"month":1,:0)
    if months quit ..Months(day)\months
    // The first day was a Monday.
    quit (day-..#FIRSTDAY+1*86400+second)\..Length(part)
}

ClassMethod Field(part As %String, day As %Integer, second As %Numeric = 0) As %String [ Private ]
{
    set months = ..Months(day), newYear = ..FirstDay(months-(months#12))
    if part="year" quit months\12
    if part="quarter" quit months#12\3+1
    if part="month" quit months#12+1
    if part="week" quit ..Ordinal(part,day,0)-..Ordinal(part,newYear,0)+1
    if part="weekday" quit day+4#7+1
    if part="dayofyear" quit day-newYear+1
    if part="day" quit day-..FirstDay(months)+1
    if part="sqltimestamp" quit ..TimeStamp(day,second)
    quit second\..Length(part)#$case(part,"hour":24,"millisecond":1000,:60)
}

}
