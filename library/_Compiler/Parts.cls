/// Makes the objects that are parts of another, for the accessors that <class>%Compiler.Accessors</class> writes.
/// <var>stored</var> is a part's stored form, or empty for a new one.
Class %Compiler.Parts [ Abstract ]
{

/// A collection of <var>class</var>, whose elements are of <var>type</var>.
ClassMethod Collection(class As %String, type As %String, stored As %String) As %Collection.Super
{
    if $isobject(stored) quit stored
    set collection = $classmethod(class,"%New"), collection.ElementType = type
    if stored'="" do collection.DeSerialize(stored)
    quit collection
}

/// The same for a property of a class.
ClassMethod CollectionOf(class As %String, property As %String, stored As %String) As %Collection.Super
{
    set type = ##class(%Core.Class).Type(class,"Property",property)
    quit ..Collection(##class(%Compiler.Accessors).CollectionClass(class,property),type,stored)
}

/// A serial object. A property of an abstract class has none until it is given one.
ClassMethod Serial(type As %String, stored As %String) As %RegisteredObject
{
    if $isobject(stored) quit stored
    if ##class(%Core.Class).ClassKeyword(type,"Abstract") quit ""
    set object = $classmethod(type,"%New")
    if stored'="" do object.%SetSerial(stored)
    quit object
}

/// A stream, whose stored form is its OID.
ClassMethod Stream(type As %String, stored As %String) As %Stream.Object
{
    if $isobject(stored) quit stored
    if stored'="" quit $classmethod(type,"%Open",stored)
    if ##class(%Core.Class).ClassKeyword(type,"Abstract") quit ""
    quit $classmethod(type,"%New")
}

/// Replaces what a stream holds with a text.
ClassMethod Fill(stream As %Stream.Object, text As %String) As %Status
{
    $$$QuitOnError(stream.Clear())
    quit stream.Write(text)
}

}
