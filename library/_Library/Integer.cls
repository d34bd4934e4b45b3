/// A whole number.
Class %Library.Integer Extends %DataType [ ClientDataType = INTEGER, OdbcType = INTEGER, SqlCategory = INTEGER ]
{

/// The least value.
Parameter MINVAL;

/// The greatest value.
Parameter MAXVAL;

/// The only values allowed, each after a delimiter.
Parameter VALUELIST;

/// What a person reads for each of those, in the same form.
Parameter DISPLAYLIST;

/// The codes of <code>$FNUMBER</code> with which it is shown.
Parameter FORMAT;

/// Whether a number with a fraction is not valid. Otherwise the fraction is dropped.
Parameter STRICT = 0;

/// Its type in XML Schema.
Parameter XSDTYPE = "long";

/// Its type in JSON.
Parameter JSONTYPE = "number";

/// Success, or the error that says what is wrong with the value.
ClassMethod IsValid(%val As %RawString = "") As %Status
{
    if ..#STRICT && ($number(%val,"I")="") quit $$$ERROR($$$DTNotNum,%val)
    quit ##class(%Core.Datatype).CheckNumber($this,%val)
}

/// The value as it is stored.
ClassMethod Normalize(%val As %RawString = "") As %Integer
{
    if %val="" quit ""
    quit %val\1
}

/// The value as a person reads it.
ClassMethod LogicalToDisplay(%val As %RawString = "") As %String
{
    if ##class(%Core.Datatype).HasDisplayList($this) quit ##class(%Core.Datatype).Translate($this,%val,"VALUELIST","DISPLAYLIST")
    if %val="" quit ""
    quit $fnumber(%val,..#FORMAT)
}

/// The value that a person means by a text.
ClassMethod DisplayToLogical(%val As %RawString = "") As %Integer
{
    if ##class(%Core.Datatype).HasDisplayList($this) quit ##class(%Core.Datatype).Translate($this,%val,"DISPLAYLIST","VALUELIST")
    set number = ##class(%Core.Datatype).ReadNumber($this,%val)
    quit $select(number="":"",1:..Normalize(number))
}

/// The value of what XML gives, or the empty string if that is malformed.
ClassMethod XSDToLogical(%val As %RawString = "") As %Integer
{
    quit $number(%val,"I")
}

}
