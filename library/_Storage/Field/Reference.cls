/// A reference to a persistent object. It is stored as the ID, or as the OID if the ID alone would not find it.
Class %Storage.Field.Reference Extends %Storage.Field
{

Property HasClassName As %Boolean;

Method Start(layout As %Storage.Layout, name As %String, type As %String)
{
    do ##super(layout,name,type)
    set ..HasClassName = ..NeedsClassName(..Class,name)
}

ClassMethod NeedsClassName(class As %String, name As %String) As %Boolean
{
    if ##class(%Core.Class).TypeParameter(class,name,"CLASSNAME") quit 1
    quit '##class(%Storage.Extent).HasExtent(##class(%Core.Class).Type(class,"Property",name))
}

Method StoresOids() As %Boolean
{
    quit i%HasClassName
}

Method Stored(ByRef value, saved As %String, saveSet As %Storage.SaveSet) As %String
{
    if '$isobject(value) quit value
    if 'value.%Extends(i%Type) {
        if saveSet="" quit value_""
        $$$ThrowStatus($$$ERROR($$$PropertyValueInvalidType,..Class,..Name))
    }
    set id = value.%Id()
    if id="" {
        if saveSet="" quit value_""
        set id = saveSet.GiveId(value)
    }
    if 'i%HasClassName quit id
    // A list tells 1 from "1", and the object would seem modified.
    if ($listget(saved)=id) && ($listget(saved,2)=$classname(value)) quit saved
    quit $listbuild(id,$classname(value))
}

Method Reach(value As %RegisteredObject, saveSet As %Storage.SaveSet, owner As %Integer)
{
    if value.%Extends(i%Type) do saveSet.Refer(owner,value)
}

}
