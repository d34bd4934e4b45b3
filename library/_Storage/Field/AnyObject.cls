/// An element of a collection that does not say what class its objects have. It is stored as an OID with the class.
Class %Storage.Field.AnyObject Extends %Storage.Field
{

Method StoresOids() As %Boolean
{
    quit 1
}

Method Stored(ByRef value, saved As %String, saveSet As %Storage.SaveSet) As %String
{
    if value.%Extends("%Library.SerialObject") quit $listbuild(value.%GetSerial(,saveSet),$classname(value))
    if 'value.%Extends("%Library.Persistent") quit ""
    if value.%Id()'="" quit value.%Oid()
    quit $select(saveSet="":value_"",1:$listbuild(saveSet.GiveId(value),$classname(value)))
}

Method Reach(value As %RegisteredObject, saveSet As %Storage.SaveSet, owner As %Integer)
{
    if value.%Extends("%Library.Persistent") do saveSet.Refer(owner,value)
    if value.%Extends("%Library.SerialObject") do saveSet.Embed(owner,value)
}

}
