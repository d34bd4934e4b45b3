/// What passes between dynamic objects and streams. It goes in buffers, since it may be too long for a string.
Class %Core.Json [ Abstract ]
{

/// The object or array that a string or a buffer spells.
ClassMethod Parse(text As %RawString) As %DynamicAbstractObject [ CodeMode = native ]
{
}

ClassMethod Format(entity As %DynamicAbstractObject) As %Core.Buffer [ CodeMode = native ]
{
}

/// A member, converted as a type of <code>%Get</code> says.
ClassMethod Member(entity As %DynamicAbstractObject, key As %String, type As %String) As %Core.Buffer [ CodeMode = native ]
{
}

/// An iterator's next member, which is a string.
ClassMethod Next(iterator As %Iterator.AbstractIterator, Output key As %String) As %Core.Buffer [ CodeMode = native ]
{
}

/// A new object or array with the same members.
ClassMethod Copy(entity As %DynamicAbstractObject) As %DynamicAbstractObject [ CodeMode = native ]
{
}

}
