/// A <class>%TimeStamp</class> in UTC, which is shown in local time.
Class %Library.UTC Extends %TimeStamp
{

/// The value as a person reads it.
ClassMethod LogicalToDisplay(%val As %RawString = "") As %String
{
    quit ..ConvertUTCtoLocal(%val)
}

/// The value that a person means by a text.
ClassMethod DisplayToLogical(%val As %RawString = "") As %UTC
{
    quit ..ConvertLocaltoUTC(%val)
}

/// The value as ODBC has it.
ClassMethod LogicalToOdbc(%val As %RawString = "") As %String
{
    quit ..ConvertUTCtoLocal(%val)
}

/// The value of what ODBC gives.
ClassMethod OdbcToLogical(%val As %RawString = "") As %UTC
{
    quit ..ConvertLocaltoUTC(%val)
}

/// The time in UTC, to the millisecond.
ClassMethod NowUTC() As %TimeStamp
{
    quit $zdatetime($ztimestamp,3,1,3)
}

/// The local time, to the millisecond.
ClassMethod NowLocal() As %TimeStamp
{
    quit $zdatetime($now(),3,1,3)
}

/// The same moment in the form of <code>$HOROLOG</code>.
ClassMethod ConvertTimeStampToHorolog(%timestamp As %TimeStamp) As %String
{
    quit ##class(%Core.Moment).Read(%timestamp)
}

/// The reverse.
ClassMethod ConvertHorologToTimeStamp(%horolog As %String) As %TimeStamp
{
    quit ##class(%Core.Moment).Stamp(%horolog)
}

/// The same moment in local time.
ClassMethod ConvertUTCtoLocal(%timestamp As %TimeStamp) As %TimeStamp
{
    if %timestamp="" quit ""
    quit ##class(%Core.Moment).Stamp($zdatetimeh(##class(%Core.Moment).Read(%timestamp),-3))
}

/// The reverse.
ClassMethod ConvertLocaltoUTC(%timestamp As %TimeStamp) As %TimeStamp
{
    if %timestamp="" quit ""
    quit ##class(%Core.Moment).Stamp($zdatetime(##class(%Core.Moment).Read(%timestamp),-3))
}

/// The seconds from the second moment to the first.
ClassMethod Diff(%later As %TimeStamp, %earlier As %TimeStamp) As %Numeric
{
    quit ##class(%Core.Moment).Seconds(##class(%Core.Moment).Read(%later))-##class(%Core.Moment).Seconds(##class(%Core.Moment).Read(%earlier))
}

/// 1 if the first is later, -1 if it is earlier, and otherwise 0.
ClassMethod Compare(%t1 As %TimeStamp, %t2 As %TimeStamp) As %Integer
{
    set seconds = ..Diff(%t1,%t2)
    quit (seconds>0)-(seconds<0)
}

/// The seconds from the start of 1970 to a <code>$HOROLOG</code>.
ClassMethod SecondsSinceUnixEpoch(TimeStamp As %String = {$ztimestamp}) As %Integer
{
    quit ##class(%Core.Moment).Seconds(TimeStamp)\1
}

/// The seconds from day 0 to a <code>$HOROLOG</code>.
ClassMethod SecondsSinceCOSEpoch(TimeStamp As %String = {$ztimestamp}) As %Integer
{
    quit TimeStamp*86400+$piece(TimeStamp,",",2)\1
}

}
