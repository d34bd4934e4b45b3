/// A walk over a dynamic object or array.
Class %Iterator.AbstractIterator Extends %RegisteredObject [ Abstract ]
{

ClassMethod %New(oref As %DynamicAbstractObject) As %Iterator.AbstractIterator
{
    quit oref.%GetIterator()
}

/// The evaluator itself answers this, unless the member is too long for a string. Then the value is a stream.
Method %GetNext(Output key As %String, Output value As %Any, Output type As %String) As %Boolean
{
    set value = ##class(%Stream.DynamicCharacter).%New(##class(%Core.Json).Next($this,.key)), type = "string"
    quit 1
}

}
