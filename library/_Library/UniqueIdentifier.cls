/// A GUID.
Class %Library.UniqueIdentifier Extends %DataType [ ClientDataType = BINARY, OdbcType = GUID ]
{

/// Success, or the error that says what is wrong with the value.
ClassMethod IsValid(%val As %RawString = "") As %Status
{
    if $match(%val,"[0-9A-Fa-f]{8}(-[0-9A-Fa-f]{4}){3}-[0-9A-Fa-f]{12}") quit 1
    quit $$$ERROR($$$DTGUID,%val)
}

}
