/// Bytes. XML and JSON have them in base 64.
Class %Library.Binary Extends %DataType [ ClientDataType = BINARY, OdbcType = VARBINARY ]
{

/// The most characters. Empty is no limit.
Parameter MAXLEN = 50;

/// The fewest characters.
Parameter MINLEN;

/// Its type in XML Schema.
Parameter XSDTYPE = "base64Binary";

/// Its type in JSON.
Parameter JSONTYPE = "string";

/// Success, or the error that says what is wrong with the value.
ClassMethod IsValid(%val As %RawString = "") As %Status
{
    quit ##class(%Core.Datatype).CheckLength($this,%val)
}

/// The value as XML has it.
ClassMethod LogicalToXSD(%val As %RawString = "") As %String
{
    quit $system.Encryption.Base64Encode(%val,1)
}

/// The value of what XML gives, or the empty string if that is malformed.
ClassMethod XSDToLogical(%val As %RawString = "") As %Binary
{
    quit $system.Encryption.Base64Decode(%val)
}

/// The value as JSON has it.
ClassMethod LogicalToJSON(%val As %RawString = "") As %String
{
    quit ..LogicalToXSD(%val)
}

/// The value of what JSON gives, or the empty string if that is malformed.
ClassMethod JSONToLogical(%val As %RawString = "") As %Binary
{
    quit ..XSDToLogical(%val)
}

}
