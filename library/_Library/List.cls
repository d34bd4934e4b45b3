/// A <code>$LIST</code>.
Class %Library.List [ ClassType = datatype, ClientDataType = LIST ]
{

/// What stands between the elements in ODBC, XML and JSON.
Parameter ODBCDELIMITER = ",";

/// Its type in XML Schema.
Parameter XSDTYPE = "string";

/// Its type in JSON.
Parameter JSONTYPE = "string";

/// The value as ODBC has it.
ClassMethod LogicalToOdbc(%val As %RawString = "") As %String
{
    quit $listtostring(%val,..#ODBCDELIMITER,1)
}

/// The value of what ODBC gives.
ClassMethod OdbcToLogical(%val As %RawString = "") As %List
{
    if %val="" quit ""
    quit $listfromstring(%val,..#ODBCDELIMITER)
}

/// The value as XML has it.
ClassMethod LogicalToXSD(%val As %RawString = "") As %String
{
    quit ..LogicalToOdbc(%val)
}

/// The value of what XML gives, or the empty string if that is malformed.
ClassMethod XSDToLogical(%val As %RawString = "") As %List
{
    quit ..OdbcToLogical(%val)
}

}
