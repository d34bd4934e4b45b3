/// A day and a time, as <code>YYYY-MM-DD HH:MM:SS</code> with any fraction.
Class %Library.TimeStamp Extends %DataType [ ClientDataType = TIMESTAMP, OdbcType = TIMESTAMP, SqlCategory = TIMESTAMP ]
{

/// The least value.
Parameter MINVAL;

/// The greatest value.
Parameter MAXVAL;

/// The only values allowed, each after a delimiter.
Parameter VALUELIST;

/// What a person reads for each of those, in the same form.
Parameter DISPLAYLIST;

/// UTC turns a time with a zone into UTC, and IGNORE drops the zone.
Parameter XMLTIMEZONE = "UTC";

/// Its type in XML Schema.
Parameter XSDTYPE = "dateTime";

/// Its type in JSON.
Parameter JSONTYPE = "string";

/// Success, or the error that says what is wrong with the value.
ClassMethod IsValid(%val As %RawString = "") As %Status
{
    set stamp = ##class(%Core.Moment).Stamp(##class(%Core.Moment).Read(%val))
    if stamp="" quit $$$ERROR($$$DTTimeStamp,%val)
    if (..#MINVAL'="") && (..Normalize(..#MINVAL)]stamp) quit $$$ERROR($$$DTMinVal,%val,..#MINVAL)
    if (..#MAXVAL'="") && (stamp]..Normalize(..#MAXVAL)) quit $$$ERROR($$$DTMaxVal,%val,..#MAXVAL)
    quit ##class(%Core.Datatype).CheckListed($this,%val)
}

/// The value as it is stored. A day alone is its midnight, and a time alone is today's.
ClassMethod Normalize(%val As %RawString = "") As %TimeStamp
{
    set moment = ##class(%Core.Moment).Read(%val)
    if %val?1.7N set moment = %val_",0"
    if %val?1.2N1":".E set moment = ##class(%Core.Moment).Read($zdate($horolog,3)_" "_%val)
    quit $select(moment="":%val,1:##class(%Core.Moment).Stamp(moment))
}

/// The value as a person reads it.
ClassMethod LogicalToDisplay(%val As %RawString = "") As %String
{
    if ##class(%Core.Datatype).HasDisplayList($this) quit ##class(%Core.Datatype).Translate($this,%val,"VALUELIST","DISPLAYLIST")
    quit %val
}

/// The value that a person means by a text.
ClassMethod DisplayToLogical(%val As %RawString = "") As %TimeStamp
{
    if ##class(%Core.Datatype).HasDisplayList($this) quit ##class(%Core.Datatype).Translate($this,%val,"DISPLAYLIST","VALUELIST")
    quit ..Normalize(%val)
}

/// The value of what ODBC gives.
ClassMethod OdbcToLogical(%val As %RawString = "") As %TimeStamp
{
    quit ..Normalize(%val)
}

/// The value as XML has it.
ClassMethod LogicalToXSD(%val As %RawString = "") As %String
{
    if %val="" quit ""
    quit $translate(..Normalize(%val)," ","T")_$select(..#XMLTIMEZONE="UTC":"Z",1:"")
}

/// The value of what XML gives, or the empty string if that is malformed.
ClassMethod XSDToLogical(%val As %RawString = "") As %TimeStamp
{
    quit ##class(%Core.Moment).Stamp(##class(%Core.Moment).FromXSD(%val,..#XMLTIMEZONE))
}

}
