/// One of the texts of VALUELIST. Unlike for a <class>%String</class>, ODBC has those of DISPLAYLIST.
Class %Library.EnumString Extends %String
{

/// The value as ODBC has it.
ClassMethod LogicalToOdbc(%val As %RawString = "") As %String
{
    quit ..LogicalToDisplay(%val)
}

/// The value of what ODBC gives.
ClassMethod OdbcToLogical(%val As %RawString = "") As %EnumString
{
    set value = ..DisplayToLogical(%val)
    quit $select(value="":%val,1:value)
}

}
