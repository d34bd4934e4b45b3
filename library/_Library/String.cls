/// Text. The empty string stands for no value, and <code>$char(0)</code> for an empty one.
Class %Library.String Extends %DataType
{

/// How an index orders it.
Parameter COLLATION;

/// The most characters. Empty is no limit.
Parameter MAXLEN = 50;

/// The fewest characters.
Parameter MINLEN;

/// A pattern that it must match.
Parameter PATTERN;

/// Whether a longer value is cut to MAXLEN, and so is valid.
Parameter TRUNCATE = 0;

/// The only values allowed, each after a delimiter.
Parameter VALUELIST;

/// What a person reads for each of those, in the same form.
Parameter DISPLAYLIST;

/// The name of a parameter that has, in the same form, what JSON has for each.
Parameter JSONLISTPARAMETER;

/// The same for XML.
Parameter XMLLISTPARAMETER;

/// Its type in XML Schema.
Parameter XSDTYPE = "string";

/// Its type in JSON.
Parameter JSONTYPE = "string";

/// Success, or the error that says what is wrong with the value.
ClassMethod IsValid(%val As %RawString = "") As %Status
{
    if ..#VALUELIST'="" quit ##class(%Core.Datatype).CheckListed($this,%val)
    set pattern = ..#PATTERN
    if (pattern'="") && (%val'?@pattern) quit $$$ERROR($$$DTPattern,%val,pattern)
    quit ##class(%Core.Datatype).CheckLength($this,%val)
}

/// The value as it is stored.
ClassMethod Normalize(%val As %RawString = "") As %String
{
    if ..#TRUNCATE && (..#MAXLEN'="") quit $extract(%val,1,..#MAXLEN)
    quit %val
}

/// The value as a person reads it.
ClassMethod LogicalToDisplay(%val As %RawString = "") As %String
{
    if ##class(%Core.Datatype).HasDisplayList($this) quit ##class(%Core.Datatype).Translate($this,%val,"VALUELIST","DISPLAYLIST")
    quit $translate(%val,$char(0))
}

/// The value that a person means by a text.
ClassMethod DisplayToLogical(%val As %RawString = "") As %String
{
    if ##class(%Core.Datatype).HasDisplayList($this) quit ##class(%Core.Datatype).Translate($this,%val,"DISPLAYLIST","VALUELIST")
    quit ..Normalize(%val)
}

/// The value as ODBC has it.
ClassMethod LogicalToOdbc(%val As %RawString = "") As %String
{
    quit %val
}

/// The value as JSON has it.
ClassMethod LogicalToJSON(%val As %RawString = "") As %String
{
    if ..#JSONLISTPARAMETER="" quit %val
    quit ##class(%Core.Datatype).Translate($this,%val,"VALUELIST",..#JSONLISTPARAMETER)
}

/// The value of what JSON gives, or the empty string if that is malformed.
ClassMethod JSONToLogical(%val As %RawString = "") As %String
{
    if ..#JSONLISTPARAMETER="" quit %val
    quit ##class(%Core.Datatype).Translate($this,%val,..#JSONLISTPARAMETER,"VALUELIST")
}

/// The value as XML has it.
ClassMethod LogicalToXSD(%val As %RawString = "") As %String
{
    if ..#XMLLISTPARAMETER="" quit %val
    quit ##class(%Core.Datatype).Translate($this,%val,"VALUELIST",..#XMLLISTPARAMETER)
}

/// The value of what XML gives, or the empty string if that is malformed.
ClassMethod XSDToLogical(%val As %RawString = "") As %String
{
    if ..#XMLLISTPARAMETER="" quit %val
    quit ##class(%Core.Datatype).Translate($this,%val,..#XMLLISTPARAMETER,"VALUELIST")
}

}
