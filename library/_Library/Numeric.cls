/// A decimal number, rounded to a fixed count of digits.
Class %Library.Numeric Extends %DataType [ ClientDataType = NUMERIC, OdbcType = NUMERIC, SqlCategory = NUMERIC ]
{

/// The least value.
Parameter MINVAL;

/// The greatest value.
Parameter MAXVAL;

/// The only values allowed, each after a delimiter.
Parameter VALUELIST;

/// What a person reads for each of those, in the same form.
Parameter DISPLAYLIST;

/// The codes of <code>$FNUMBER</code> with which it is shown. AUTO shows it as it is.
Parameter FORMAT;

/// How many digits it has after the point.
Parameter SCALE = 2;

/// Its type in XML Schema.
Parameter XSDTYPE = "decimal";

/// Its type in JSON.
Parameter JSONTYPE = "number";

/// Success, or the error that says what is wrong with the value.
ClassMethod IsValid(%val As %RawString = "") As %Status
{
    quit ##class(%Core.Datatype).CheckNumber($this,%val)
}

/// The value as it is stored.
ClassMethod Normalize(%val As %RawString = "") As %Numeric
{
    if %val="" quit ""
    if ..#SCALE="" quit +%val
    quit $normalize(%val,..#SCALE)
}

/// The value as a person reads it.
ClassMethod LogicalToDisplay(%val As %RawString = "") As %String
{
    if ##class(%Core.Datatype).HasDisplayList($this) quit ##class(%Core.Datatype).Translate($this,%val,"VALUELIST","DISPLAYLIST")
    if (%val="") || (..#FORMAT="AUTO") quit %val
    if ..#SCALE="" quit $fnumber(%val,..#FORMAT)
    quit $fnumber(%val,..#FORMAT,..#SCALE)
}

/// The value that a person means by a text.
ClassMethod DisplayToLogical(%val As %RawString = "") As %Numeric
{
    if ##class(%Core.Datatype).HasDisplayList($this) quit ##class(%Core.Datatype).Translate($this,%val,"DISPLAYLIST","VALUELIST")
    set number = ##class(%Core.Datatype).ReadNumber($this,%val)
    quit $select(number="":"",1:..Normalize(number))
}

/// The value as XML has it.
ClassMethod LogicalToXSD(%val As %RawString = "") As %String
{
    if %val="" quit ""
    quit ##class(%Core.Datatype).WithLeadingZero(+%val)
}

/// The value of what XML gives, or the empty string if that is malformed.
ClassMethod XSDToLogical(%val As %RawString = "") As %Numeric
{
    quit $number(%val)
}

/// The value as JSON has it.
ClassMethod LogicalToJSON(%val As %RawString = "") As %String
{
    quit ..LogicalToXSD(%val)
}

}
