/// A day, as the first part of <code>$HOROLOG</code> counts it. One before 1841 is valid only with a negative MINVAL.
Class %Library.Date Extends %DataType [ ClientDataType = DATE, OdbcType = DATE, SqlCategory = DATE ]
{

/// The least value.
Parameter MINVAL;

/// The greatest value.
Parameter MAXVAL;

/// The only values allowed, each after a delimiter.
Parameter VALUELIST;

/// What a person reads for each of those, in the same form.
Parameter DISPLAYLIST;

/// The format of <code>$ZDATE</code> in which it is shown.
Parameter FORMAT;

/// Its type in XML Schema.
Parameter XSDTYPE = "date";

/// Its type in JSON.
Parameter JSONTYPE = "string";

/// Success, or the error that says what is wrong with the value.
ClassMethod IsValid(%val As %RawString = "") As %Status
{
    if '$isvalidnum(%val) quit $$$ERROR($$$DTNotNum,%val)
    set least = $select(..#MINVAL="":0,1:..#MINVAL), most = $select(..#MAXVAL="":$$$LastDay,1:..#MAXVAL)
    if %val<..Normalize(least) quit $$$ERROR($$$DTMinVal,%val,least)
    if %val>..Normalize(most) quit $$$ERROR($$$DTMaxVal,%val,most)
    quit ##class(%Core.Datatype).CheckListed($this,%val)
}

/// The value as it is stored.
ClassMethod Normalize(%val As %RawString = "") As %Date
{
    if %val="" quit ""
    if %val?4N1"-"2N1"-"2N.E quit ..OdbcToLogical(%val)
    quit %val\1
}

/// The value as a person reads it.
ClassMethod LogicalToDisplay(%val As %RawString = "") As %String
{
    if ##class(%Core.Datatype).HasDisplayList($this) quit ##class(%Core.Datatype).Translate($this,%val,"VALUELIST","DISPLAYLIST")
    if %val="" quit ""
    quit $zdate(%val,$select(..#FORMAT="":-1,1:..#FORMAT),,4,,,$$$FirstDay)
}

/// The value that a person means by a text.
ClassMethod DisplayToLogical(%val As %RawString = "") As %Date
{
    if ##class(%Core.Datatype).HasDisplayList($this) quit ##class(%Core.Datatype).Translate($this,%val,"DISPLAYLIST","VALUELIST")
    if %val="" quit ""
    quit $zdateh(%val,$select(..#FORMAT="":5,1:..#FORMAT),,,,,$$$FirstDay,,"")
}

/// The value as ODBC has it.
ClassMethod LogicalToOdbc(%val As %RawString = "") As %String
{
    if %val="" quit ""
    if %val?4N1"-"2N1"-"2N.E quit $extract(%val,1,10)
    quit $zdate(%val,3,,,,,$$$FirstDay)
}

/// The value of what ODBC gives.
ClassMethod OdbcToLogical(%val As %RawString = "") As %Date
{
    if %val="" quit ""
    if $isvalidnum(%val) quit %val
    quit $zdateh($piece(%val," "),3,,,,,$$$FirstDay,,"")
}

/// The value as XML has it.
ClassMethod LogicalToXSD(%val As %RawString = "") As %String
{
    quit ..LogicalToOdbc(%val)
}

/// The value of what XML gives, or the empty string if that is malformed.
ClassMethod XSDToLogical(%val As %RawString = "") As %Date
{
    if %val'?4N1"-"2N1"-"2N.1(1"Z",1(1"+",1"-")2N1":"2N) quit ""
    quit ..OdbcToLogical($extract(%val,1,10))
}

/// The value as JSON has it.
ClassMethod LogicalToJSON(%val As %RawString = "") As %String
{
    quit ..LogicalToXSD(%val)
}

/// The value of what JSON gives, or the empty string if that is malformed.
ClassMethod JSONToLogical(%val As %RawString = "") As %Date
{
    quit ..XSDToLogical(%val)
}

}
