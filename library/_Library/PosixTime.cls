/// A day and a time as one number: the microseconds since 1970, moved so far from zero that no <class>%Date</class> is one.
Class %Library.PosixTime [ ClassType = datatype, ClientDataType = TIMESTAMP, OdbcType = TIMESTAMP, SqlCategory = POSIXTS ]
{

/// The least value.
Parameter MINVAL = -6979664624441081856;

/// The greatest value.
Parameter MAXVAL = 1406323805406846975;

/// The format of <code>$ZDATETIME</code> in which its day is shown.
Parameter DATEFORMAT = 3;

/// The same for its time.
Parameter TIMEFORMAT = 1;

/// UTC turns a time with a zone into UTC, and IGNORE drops the zone.
Parameter XMLTIMEZONE = "UTC";

/// What an index has in the place of an empty value.
Parameter INDEXNULLMARKER = "-1E19";

/// Its type in XML Schema.
Parameter XSDTYPE = "dateTime";

/// Its type in JSON.
Parameter JSONTYPE = "number";

/// What is added to a count from 1970 on.
Parameter SINCE [ Internal ] = 1152921504606846976;

/// What is added to a negative count.
Parameter BEFORE [ Internal ] = -6917529027641081856;

/// Success, or the error that says what is wrong with the value.
ClassMethod IsValid(%val As %RawString = "") As %Status
{
    set number = ..Normalize(%val)
    if '$isvalidnum(number) || ((number>=..#BEFORE) && (number<..#SINCE)) quit $$$ERROR($$$DTTimeStamp,%val)
    quit ##class(%Core.Datatype).CheckRange($this,%val,number)
}

/// The value as it is stored. A <class>%TimeStamp</class> or a <class>%Date</class> is converted.
ClassMethod Normalize(%val As %RawString = "") As %PosixTime
{
    if %val?.1"-"1.7N quit ..DateToLogical(%val)
    set number = ..TimeStampToLogical(%val)
    quit $select(number="":%val,1:number)
}

/// The value as a person reads it.
ClassMethod LogicalToDisplay(%val As %RawString = "") As %String
{
    if %val="" quit ""
    set moment = ..%Moment(%val)
    quit $zdatetime(moment,..#DATEFORMAT,..#TIMEFORMAT,$length($piece(moment,".",2)),,4,,,$$$FirstDay)
}

/// The value that a person means by a text.
ClassMethod DisplayToLogical(%val As %RawString = "") As %PosixTime
{
    if %val="" quit ""
    quit ..%Of($zdatetimeh(%val,..#DATEFORMAT,..#TIMEFORMAT,,,,,$$$FirstDay,,""))
}

/// The value as ODBC has it.
ClassMethod LogicalToOdbc(%val As %RawString = "") As %String
{
    quit ..LogicalToTimeStamp(%val)
}

/// The value of what ODBC gives.
ClassMethod OdbcToLogical(%val As %RawString = "") As %PosixTime
{
    quit ..Normalize(%val)
}

/// The value as XML has it.
ClassMethod LogicalToXSD(%val As %RawString = "") As %String
{
    if %val="" quit ""
    quit $translate(..LogicalToTimeStamp(%val)," ","T")_$select(..#XMLTIMEZONE="UTC":"Z",1:"")
}

/// The value of what XML gives, or the empty string if that is malformed.
ClassMethod XSDToLogical(%val As %RawString = "") As %PosixTime
{
    quit ..%Of(##class(%Core.Moment).FromXSD(%val,..#XMLTIMEZONE))
}

/// The value as JSON has it.
ClassMethod LogicalToJSON(%val As %RawString = "") As %String
{
    quit ..LogicalToUnixTime(%val)
}

/// The value of what JSON gives, or the empty string if that is malformed.
ClassMethod JSONToLogical(%val As %RawString = "") As %PosixTime
{
    quit $select($isvalidnum(%val):..UnixTimeToLogical(%val),1:"")
}

/// The value as a <class>%TimeStamp</class>.
ClassMethod LogicalToTimeStamp(%val As %RawString = "") As %String
{
    quit ##class(%Core.Moment).Stamp(..%Moment(%val))
}

/// The reverse.
ClassMethod TimeStampToLogical(%val As %RawString = "") As %PosixTime
{
    quit ..%Of(##class(%Core.Moment).Read(%val))
}

/// The value's <class>%Date</class>.
ClassMethod LogicalToDate(%val As %RawString = "") As %String
{
    quit $piece(..%Moment(%val),",")
}

/// A day's midnight.
ClassMethod DateToLogical(%val As %RawString = "") As %PosixTime
{
    quit ..%Of(%val)
}

/// The value's <class>%Time</class>.
ClassMethod LogicalToTime(%val As %RawString = "") As %String
{
    quit $piece(..%Moment(%val),",",2)
}

/// That time today.
ClassMethod TimeToLogical(%val As %RawString = "") As %PosixTime
{
    if %val="" quit ""
    quit ..%Of(+$horolog_","_%val)
}

/// The seconds since 1970 in UTC, of a value in local time.
ClassMethod LogicalToUnixTime(%val As %RawString = "") As %String
{
    if %val="" quit ""
    quit ##class(%Core.Moment).Seconds($zdatetime(..%Moment(%val),-3))
}

/// The reverse.
ClassMethod UnixTimeToLogical(%val As %RawString = "") As %PosixTime
{
    if %val="" quit ""
    quit ..%Of($zdatetimeh(##class(%Core.Moment).FromSeconds(%val),-3))
}

/// The local time, with so many digits after the point.
ClassMethod CurrentTimeStamp(precision As %Integer = 6) As %PosixTime
{
    quit ..TimeStampToLogical($zdatetime($now(),3,1,precision))
}

/// The same in UTC.
ClassMethod CurrentUTCTimeStamp(precision As %Integer = 6) As %PosixTime
{
    quit ..TimeStampToLogical($zdatetime($now(0),3,1,precision))
}

/// The value for a <code>$HOROLOG</code>.
ClassMethod %Of(moment As %String) As %PosixTime [ Internal, Private ]
{
    if moment="" quit ""
    set count = ##class(%Core.Moment).Seconds(moment)*1000000\1
    quit count+$select(count<0:..#BEFORE,1:..#SINCE)
}

/// The reverse.
ClassMethod %Moment(%val As %PosixTime) As %String [ Internal, Private ]
{
    if %val="" quit ""
    quit ##class(%Core.Moment).FromSeconds(%val-$select(%val<0:..#BEFORE,1:..#SINCE)/1000000)
}

}
