/// Bytes, which XML and JSON have as hexadecimal digits.
Class %xsd.hexBinary Extends %Binary
{

Parameter XSDTYPE = "hexBinary";

Parameter MAXLEN = "";

/// The value as XML has it.
ClassMethod LogicalToXSD(%val As %RawString = "") As %String
{
    quit $system.Encryption.ToHex(%val)
}

/// The value of what XML gives, or the empty string if that is malformed.
ClassMethod XSDToLogical(%val As %RawString = "") As %Binary
{
    quit $select($match(%val,"(?:[0-9A-Fa-f]{2})*"):$system.Encryption.FromHex(%val),1:"")
}

}
