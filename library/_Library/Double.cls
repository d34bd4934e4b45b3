/// A binary floating-point number. SCALE changes only how it is shown.
Class %Library.Double Extends %Float
{

Parameter JSONTYPE = "double";

/// Success, or the error that says what is wrong with the value.
ClassMethod IsValid(%val As %RawString = "") As %Status
{
    if '$isvaliddouble(%val) quit $$$ERROR($$$DTNotNum,%val)
    quit ##class(%Core.Datatype).CheckRange($this,%val,$double(%val))
}

/// The value as it is stored.
ClassMethod Normalize(%val As %RawString = "") As %Double
{
    if %val="" quit ""
    quit $double(%val)
}

/// The value of what ODBC gives.
ClassMethod OdbcToLogical(%val As %RawString = "") As %Double
{
    quit ..Normalize(%val)
}

/// The value as XML has it.
ClassMethod LogicalToXSD(%val As %RawString = "") As %String
{
    if %val="" quit ""
    set number = $double(%val)
    quit $select(number_""="NAN":"NaN",1:##class(%Core.Datatype).WithLeadingZero(number))
}

/// The value of what XML gives, or the empty string if that is malformed.
ClassMethod XSDToLogical(%val As %RawString = "") As %Double
{
    quit $select($isvaliddouble(%val):$double(%val),1:"")
}

/// The value of what JSON gives, or the empty string if that is malformed.
ClassMethod JSONToLogical(%val As %RawString = "") As %Double
{
    quit ..XSDToLogical(%val)
}

}
