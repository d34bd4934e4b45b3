/// What the library needs of the evaluator to work on any object. Where a class is wanted, an instance will do.
Class %Core.Object [ Abstract ]
{

/// A new instance with its properties' first values, for which no callback is run.
ClassMethod Allocate(class As %String) As %RegisteredObject [ CodeMode = native ]
{
}

/// Whether the class has a method of this name that is not abstract.
ClassMethod Implements(class As %String, method As %String) As %Boolean [ CodeMode = native ]
{
}

/// The name of the property after this one, inherited ones first. The walk starts and ends with the empty string.
ClassMethod NextProperty(class As %String, property As %String) As %String [ CodeMode = native ]
{
}

/// <code>i%property</code> of any object. <var>whole</var> gets a copy of it, with any subscripts.
ClassMethod ReadStorage(object As %RegisteredObject, property As %String, Output whole) As %String [ CodeMode = native ]
{
}

/// Replaces <code>i%property</code> with a value or, if that is passed by reference, with a copy of the array.
ClassMethod WriteStorage(object As %RegisteredObject, property As %String, ByRef value) [ CodeMode = native ]
{
}

}
