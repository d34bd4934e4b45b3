/// SQL's functions that need no table. The evaluator itself answers ABS, CEILING and FLOOR.
///
/// A moment is <code>$HOROLOG</code>'s day with or without its seconds, or a date and a time of which either may be left
/// out. The date is yyyy-mm-dd, mm/dd/yyyy, or has the month's name. Given an empty one, a function gives the empty string.
Class %SYSTEM.SQL.Functions Extends %Core.Moments [ Abstract ]
{

/// A timestamp so many parts later. A day that the month lacks becomes its last.
ClassMethod DATEADD(datepart As %String = "", val As %Integer = "", dateexp As %String = "") As %TimeStamp
{
    set part = ..Part(datepart), count = val\1
    if (val="") || '..Read(dateexp,.day,.second) quit ""
    set months = $case(part,"year":12,"quarter":3,"month":1,:0)
    if months {
        set month = ..Months(day)+(count*months), first = ..FirstDay(month), last = ..FirstDay(month+1)-1
        set day = first+..Field("day",day)-1
        if day>last set day = last
    } else {
        set second = second+(count*..Length(part)), day = day+((second-(second#86400))/86400), second = second#86400
    }
    quit ..TimeStamp(day,second)
}

/// How many times the part changes from one moment to the other. A week begins on Sunday.
ClassMethod DATEDIFF(datepart As %String = "", startdate As %String = "", enddate As %String = "") As %Integer
{
    set part = ..Part(datepart)
    if '..Read(startdate,.day,.second) || '..Read(enddate,.endDay,.endSecond) quit ""
    quit ..Ordinal(part,endDay,endSecond)-..Ordinal(part,day,second)
}

ClassMethod DATEPART(datepart As %String = "", dateexp As %String = "") As %Integer
{
    set part = ..Part(datepart)
    if '..Read(dateexp,.day,.second) quit ""
    quit ..Field(part,day,second)
}

/// The same, but a month or a weekday by its name.
ClassMethod DATENAME(datepart As %String = "", dateexp As %String = "") As %String
{
    set number = ..DATEPART(datepart,dateexp), part = ..Part(datepart)
    if number="" quit ""
    if part="weekday" quit $piece("Sunday Monday Tuesday Wednesday Thursday Friday Saturday"," ",number)
    if part="month" quit $piece(..#MONTHS," ",number)
    quit number
}

/// <code>$HOROLOG</code>'s day.
ClassMethod DATE(exp As %String = "") As %Date
{
    quit $select(..Read(exp,.day):day,1:"")
}

/// That of the last day of the month.
ClassMethod LASTDAY(dateexp As %String = "") As %Date
{
    quit $select(..Read(dateexp,.day):..FirstDay(..Months(day)+1)-1,1:"")
}

ClassMethod YEAR(dateexp As %String = "") As %Integer
{
    quit ..DATEPART("year",dateexp)
}

ClassMethod QUARTER(dateexp As %String = "") As %Integer
{
    quit ..DATEPART("quarter",dateexp)
}

ClassMethod MONTH(dateexp As %String = "") As %Integer
{
    quit ..DATEPART("month",dateexp)
}

ClassMethod WEEK(dateexp As %String = "") As %Integer
{
    quit ..DATEPART("week",dateexp)
}

ClassMethod DAYOFYEAR(dateexp As %String = "") As %Integer
{
    quit ..DATEPART("dayofyear",dateexp)
}

ClassMethod DAYOFMONTH(dateexp As %String = "") As %Integer
{
    quit ..DATEPART("day",dateexp)
}

ClassMethod DAYOFWEEK(dateexp As %String = "") As %Integer
{
    quit ..DATEPART("weekday",dateexp)
}

ClassMethod MONTHNAME(dateexp As %String = "") As %String
{
    quit ..DATENAME("month",dateexp)
}

ClassMethod DAYNAME(dateexp As %String = "") As %String
{
    quit ..DATENAME("weekday",dateexp)
}

/// To this and the next two, a number alone is a count of seconds.
ClassMethod HOUR(timeexp As %String = "") As %Integer
{
    quit ..DATEPART("hour",$select($isvalidnum(timeexp):"0,",1:"")_timeexp)
}

ClassMethod MINUTE(timeexp As %String = "") As %Integer
{
    quit ..DATEPART("minute",$select($isvalidnum(timeexp):"0,",1:"")_timeexp)
}

ClassMethod SECOND(timeexp As %String = "") As %Integer
{
    quit ..DATEPART("second",$select($isvalidnum(timeexp):"0,",1:"")_timeexp)
}

/// Where a substring occurs for the so-manyth time, or 0. From a negative position the search goes backwards.
ClassMethod INSTR(string As %String = "", substring As %String = "", position As %Integer = 1, occurrence As %Integer = 1) As %Integer
{
    if (string="") || (substring="") quit ""
    set step = $select(position<0:-1,1:1), first = $select(position<0:$length(string)+1,1:0)+(position\1), width = $length(substring)
    if 'first quit 0
    for place = first:step:$select(position<0:1,1:$length(string)) {
        if $extract(string,place,place+width-1)=substring, $increment(occurrence,-1)<1 return place
    }
    quit 0
}

ClassMethod UPPER(stringexp As %String = "") As %String
{
    quit $zconvert(stringexp,"U")
}

/// In upper case, with nothing but letters, digits, commas and question marks.
ClassMethod ALPHAUP(stringexp As %String = "") As %String
{
    quit $zconvert($zstrip(stringexp,"*PWC",,",?"),"U")
}

/// After a space, and without the white space at its end.
ClassMethod SQLSTRING(stringexp As %String = "", maxlen As %Integer = "") As %String
{
    set text = " "_$zstrip(stringexp,">W")
    quit $select(maxlen>0:$extract(text,1,maxlen+1),1:text)
}

ClassMethod SQLUPPER(stringexp As %String = "", maxlen As %Integer = "") As %String
{
    quit $zconvert(..SQLSTRING(stringexp,maxlen),"U")
}

ClassMethod TRUNCATE(stringexp As %String = "", maxlen As %Integer = 32768) As %String
{
    quit $extract(stringexp,1,maxlen)
}

}
