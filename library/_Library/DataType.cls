/// The root of the datatypes. A datatype's methods are also those of each property of that type, as
/// <code>NameIsValid</code> is, and there they see the property's own parameters.
Class %Library.DataType [ ClassType = datatype ]
{

/// What an index has in the place of an empty value.
Parameter INDEXNULLMARKER;

/// Success, or the error that says what is wrong with the value.
ClassMethod IsValid(%val As %RawString) As %Status
{
    quit 1
}

}
