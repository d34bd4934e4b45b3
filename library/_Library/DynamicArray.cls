/// A JSON array.
Class %Library.DynamicArray Extends %Library.DynamicAbstractObject [ Final ]
{

/// Adds all of a stream as a string, with a type that <method>%Set</method> takes.
Method %Push(value As %Stream.Object, type As %String) As %DynamicArray
{
    quit ..%Set(..%Size(),value,type)
}

Method add(value As %Any) As %DynamicArray
{
    quit ..%Push(value)
}

/// Adds the values of another array, or of an object.
Method addAll(values As %DynamicAbstractObject) As %DynamicArray
{
    set members = values.%ConstructClone().%GetIterator()
    while members.%GetNext(.key,.value,.type) {
        do ..%SetFrom(..%Size(),values,key)
    }
    quit $this
}

/// Removes every member.
Method clear()
{
    while ..%Size() {
        do ..%Pop()
    }
}

}
