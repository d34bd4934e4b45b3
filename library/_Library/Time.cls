/// The seconds since midnight.
Class %Library.Time Extends %DataType [ ClientDataType = TIME, OdbcType = TIME, SqlCategory = TIME ]
{

/// The least value.
Parameter MINVAL;

/// The greatest value.
Parameter MAXVAL;

/// The only values allowed, each after a delimiter.
Parameter VALUELIST;

/// What a person reads for each of those, in the same form.
Parameter DISPLAYLIST;

/// The format of <code>$ZTIME</code> in which it is shown.
Parameter FORMAT;

/// How many digits it has after the point. If empty, as many as it is given.
Parameter PRECISION;

/// UTC turns a time with a zone into UTC, and IGNORE drops the zone.
Parameter XMLTIMEZONE = "UTC";

/// Its type in XML Schema.
Parameter XSDTYPE = "time";

/// Its type in JSON.
Parameter JSONTYPE = "string";

/// Success, or the error that says what is wrong with the value.
ClassMethod IsValid(%val As %RawString = "") As %Status
{
    $$$QuitOnError(##class(%Core.Datatype).CheckNumber($this,%val))
    if %val<0 quit $$$ERROR($$$DTMinVal,%val,0)
    if %val>=86400 quit $$$ERROR($$$DTMaxVal,%val,86399.999999999)
    quit 1
}

/// The value as it is stored.
ClassMethod Normalize(%val As %RawString = "") As %Time
{
    if %val="" quit ""
    if ..#PRECISION="" quit +%val
    quit $normalize(%val,..#PRECISION)
}

/// The value as a person reads it.
ClassMethod LogicalToDisplay(%val As %RawString = "") As %String
{
    if ##class(%Core.Datatype).HasDisplayList($this) quit ##class(%Core.Datatype).Translate($this,%val,"VALUELIST","DISPLAYLIST")
    if %val="" quit ""
    quit $ztime(%val,$select(..#FORMAT="":-1,1:..#FORMAT),..%Digits(%val))
}

/// The value that a person means by a text.
ClassMethod DisplayToLogical(%val As %RawString = "") As %Time
{
    if ##class(%Core.Datatype).HasDisplayList($this) quit ##class(%Core.Datatype).Translate($this,%val,"DISPLAYLIST","VALUELIST")
    if %val="" quit ""
    quit ..Normalize($ztimeh(%val,-1,""))
}

/// The value as ODBC has it.
ClassMethod LogicalToOdbc(%val As %RawString = "") As %String
{
    if %val="" quit ""
    quit $ztime(%val,1,..%Digits(%val))
}

/// The value of what ODBC gives.
ClassMethod OdbcToLogical(%val As %RawString = "") As %Time
{
    if %val="" quit ""
    if $isvalidnum(%val) quit %val
    quit ..Normalize($ztimeh(%val,1,""))
}

/// The value as XML has it.
ClassMethod LogicalToXSD(%val As %RawString = "") As %String
{
    if %val="" quit ""
    quit ..LogicalToOdbc(%val)_$select(..#XMLTIMEZONE="UTC":"Z",1:"")
}

/// The value of what XML gives, or the empty string if that is malformed.
ClassMethod XSDToLogical(%val As %RawString = "") As %Time
{
    quit ..Normalize($piece(##class(%Core.Moment).FromXSD("2000-01-02T"_%val,..#XMLTIMEZONE),",",2))
}

/// How many digits are shown after the point.
ClassMethod %Digits(%val As %Time) As %Integer [ Internal, Private ]
{
    quit $select(..#PRECISION="":$length($piece(+%val,".",2)),1:..#PRECISION)
}

}
