/// 1 or 0.
Class %Library.Boolean Extends %Integer [ ClientDataType = BOOLEAN, OdbcType = BIT ]
{

Parameter XSDTYPE = "boolean";

Parameter JSONTYPE = "boolean";

/// Success, or the error that says what is wrong with the value.
ClassMethod IsValid(%val As %RawString = "") As %Status
{
    if $isvalidnum(%val) && ((+%val=0) || (+%val=1)) quit 1
    quit $$$ERROR($$$DTNotBoolean,%val)
}

/// The value as it is stored.
ClassMethod Normalize(%val As %RawString = "") As %Boolean
{
    if %val="" quit ""
    quit ''%val
}

/// The value as a person reads it.
ClassMethod LogicalToDisplay(%val As %RawString = "") As %String
{
    quit ..Normalize(%val)
}

/// The value that a person means by a text.
ClassMethod DisplayToLogical(%val As %RawString = "") As %Boolean
{
    quit ..Normalize(%val)
}

/// The value as XML has it.
ClassMethod LogicalToXSD(%val As %RawString = "") As %String
{
    if %val="" quit ""
    quit $select(%val:"true",1:"false")
}

/// The value of what XML gives, or the empty string if that is malformed.
ClassMethod XSDToLogical(%val As %RawString = "") As %Boolean
{
    quit $case(%val,"true":1,"false":0,1:1,0:0,:"")
}

}
