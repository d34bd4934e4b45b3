/// 1 for success, or errors, which <class>%SYSTEM.Status</class> takes apart.
Class %Library.Status [ ClassType = datatype, ClientDataType = STATUS ]
{

/// The most characters. Empty is no limit.
Parameter MAXLEN = 65536;

/// Its type in XML Schema.
Parameter XSDTYPE = "base64Binary";

/// Its type in JSON.
Parameter JSONTYPE = "string";

/// The value as XML has it.
ClassMethod LogicalToXSD(%val As %RawString = "") As %String
{
    quit $system.Encryption.Base64Encode(%val,1)
}

/// The value of what XML gives, or the empty string if that is malformed.
ClassMethod XSDToLogical(%val As %RawString = "") As %Status
{
    quit $system.Encryption.Base64Decode(%val)
}

/// The value as ODBC has it.
ClassMethod LogicalToOdbc(%val As %RawString = "") As %String
{
    quit $system.Status.GetErrorText(%val)
}

}
