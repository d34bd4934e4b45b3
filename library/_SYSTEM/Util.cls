/// Odds and ends of the system.
Class %SYSTEM.Util [ Abstract ]
{

/// A variable of the environment.
ClassMethod GetEnviron(VariableName As %String) As %String [ CodeMode = native ]
{
}

ClassMethod NumberOfCPUs() As %Integer [ CodeMode = native ]
{
}

ClassMethod GetOSErrorText(ErrorCode As %Integer) As %String [ CodeMode = native ]
{
}

/// There is no installation, so this and the next two are <code>$ZDIRECTORY</code>.
ClassMethod ManagerDirectory() As %String
{
    quit $zdirectory
}

ClassMethod InstallDirectory() As %String
{
    quit $zdirectory
}

ClassMethod DataDirectory() As %String
{
    quit $zdirectory
}

/// A random UUID: in upper case, or in lower case if version 4 is asked for by name.
ClassMethod CreateGUID(version As %String = "") As %String
{
    if version'="", version'=4 do ##class(%Core.System).Refuse("a GUID of version "_version)
    set digits = $system.Encryption.ToHex($system.Encryption.GenCryptRand(16))
    set $extract(digits,13) = 4, $extract(digits,17) = $zhex($zhex($extract(digits,17))#4+8)
    set guid = $extract(digits,1,8)_"-"_$extract(digits,9,12)_"-"_$extract(digits,13,16)_"-"_$extract(digits,17,20)_"-"_$extract(digits,21,32)
    quit $zconvert(guid,$select(version="":"U",1:"L"))
}

ClassMethod CreateDecimalGUID() As %String
{
    quit ..HexToDecimal($translate(..CreateGUID(),"-"))
}

/// Of any length.
ClassMethod HexToDecimal(hex As %String) As %String
{
    quit ..ChangeBase(hex,16,10)
}

ClassMethod DecimalToHex(decimal As %String) As %String
{
    quit ..ChangeBase(decimal,10,16)
}

ClassMethod ChangeBase(numeral As %String, from As %Integer, to As %Integer) As %String [ Private ]
{
    set all = "0123456789ABCDEF", numeral = $zconvert(numeral,"U"), count = 1, digits(1) = 0
    if $translate(numeral,$extract(all,1,from))'="" do ##class(%Core.System).Raise("<ILLEGAL VALUE>",numeral)
    for place = 1:1:$length(numeral) {
        set carry = $find(all,$extract(numeral,place))-2
        for index = 1:1 {
            quit:(index>count)&&'carry
            if index>count set count = index, digits(index) = 0
            set carry = digits(index)*from+carry, digits(index) = carry#to, carry = carry\to
        }
    }
    set result = ""
    for index = count:-1:1 set result = result_$extract(all,digits(index)+1)
    quit result
}

/// Whether daylight saving holds at a UTC time in the form of <code>$ZTIMESTAMP</code>.
ClassMethod IsDST(TimeStamp As %String = {$ztimestamp}) As %Boolean
{
    quit ##class(%Core.System).Offset(..Seconds(TimeStamp))>(-$ztimezone*60)
}

ClassMethod UTCtoLocalWithZTIMEZONE(TimeStamp As %String) As %String
{
    set seconds = ..Seconds(TimeStamp)
    quit ..Horolog(seconds+##class(%Core.System).Offset(seconds))
}

ClassMethod LocalWithZTIMEZONEtoUTC(h As %String) As %String
{
    set seconds = ..Seconds(h), nearly = seconds-##class(%Core.System).Offset(seconds)
    quit ..Horolog(seconds-##class(%Core.System).Offset(nearly))
}

/// Since 1970 began.
ClassMethod Seconds(horolog As %String) As %Numeric [ Private ]
{
    quit (horolog-47117)*86400+$piece(horolog,",",2)
}

ClassMethod Horolog(seconds As %Numeric) As %String [ Private ]
{
    quit (seconds-(seconds#86400)/86400+47117)_","_(seconds#86400)
}

}
