/// Keeps the two sides of a relationship in step, in memory.
Class %Storage.Relations [ Abstract ]
{

/// The collection on the many side.
ClassMethod Collection(owner As %RegisteredObject, property As %String, type As %String, inverse As %String) As %RelationshipObject
{
    set collection = ##class(%Core.Object).ReadStorage(owner,property)
    // A shallow clone starts with its original's.
    if $isobject(collection) && (collection.Owner=owner) quit collection
    set collection = ##class(%RelationshipObject).%New(owner,type,inverse)
    do ##class(%Core.Object).WriteStorage(owner,property,collection)
    quit collection
}

/// Points the one side at a <var>target</var>: an object, an ID, or nothing.
ClassMethod Move(object As %RegisteredObject, property As %String, type As %String, inverse As %String, target) As %Status
{
    if $isobject(target) && 'target.%Extends(type) quit $$$ERROR($$$PropertyValueInvalidType,$classname(object),property)
    set before = ..InMemory(type,##class(%Core.Object).ReadStorage(object,property)), after = ..InMemory(type,target)
    if (before'="") && (before'=after) do $property(before,inverse).UnRelate(object)
    do ##class(%Core.Object).WriteStorage(object,property,$select(after="":target,1:after))
    if after'="" do $property(after,inverse).Relate(object)
    quit $$$OK
}

ClassMethod InMemory(type As %String, value) As %RegisteredObject [ Private ]
{
    if $isobject(value) || (value="") quit value
    quit $parameter(type,"%LAYOUT").InMemory(value)
}

}
