/// A list or an array. As one value it is a list of its elements, or of pairs of a key and an element, and an object
/// there is an OID. With a node for each element, an object is stored as a single one would be.
Class %Storage.Field.Collection Extends %Storage.Field
{

/// The field of the elements.
Property Element As %Storage.Field;

Property HasSubnodes As %Boolean [ InitialExpression = 0 ];

/// What the property holds.
Property CollectionClass As %String;

Property IsOfObjects As %Boolean;

Method Start(layout As %Storage.Layout, name As %String, type As %String)
{
    do ##super(layout,name,type)
    if ..Collection'="" {
        set ..IsOfObjects = ##class(%Core.Class).Exists(type) && (##class(%Core.Class).ClassType(type)'="datatype")
        set ..CollectionClass = "%Collection."_$select(..Collection="list":"List",1:"Array")_$select(..IsOfObjects:"OfObj",1:"OfDT")
        quit
    }
    // The property's type is itself a collection, such as %ListOfObjects.
    set ..Collection = $select($classmethod(type,"%Extends","%Collection.AbstractList"):"list",1:"array")
    set ..CollectionClass = type, ..IsOfObjects = $classmethod(type,"%Extends","%Collection.References")
    set ..Element = $select(..IsOfObjects:##class(%Storage.Field.AnyObject).%New(),1:##class(%Storage.Field).%New())
    do ..Element.Start(layout,name,type)
}

Method DefaultStructure() As %String
{
    set wanted = $zconvert(..Parameter("STORAGEDEFAULT"),"L")
    if (wanted="") && (..CollectionClass'=..Type) set wanted = ..Collection
    quit $select(wanted="array":"subnode",1:"")
}

Method Capture(object As %SwizzleObject, ByRef row, ByRef saved, saveSet As %Storage.SaveSet)
{
    set name = i%Name, collection = ##class(%Core.Object).ReadStorage(object,name), (row(name),key,list) = ""
    quit:'$isobject(collection)
    for {
        set key = $order(collection.Data(key),1,item)
        quit:key=""
        if i%IsOfObjects set item = ..OidAt(collection,key,saveSet)
        if i%HasSubnodes {
            set row(name,key) = $select(i%IsOfObjects&&'i%Element.StoresOids():$listget(item),1:item)
        } else {
            set list = list_$select(i%Collection="list":$listbuild(item),1:$listbuild($listbuild(key,item)))
        }
    }
    set row(name) = list
}

Method OidAt(collection As %Collection.Super, key As %String, saveSet As %Storage.SaveSet) As %ObjectIdentity [ Private ]
{
    set oid = collection.Data(key), element = $get(collection.Oref(key)), field = i%Element
    if '$isobject(element) quit oid
    set stored = field.Stored(.element,$select(field.StoresOids():oid,1:$listget(oid)),saveSet)
    if $classname(field)="%Storage.Field.Stream" {
        if (saveSet="") || (stored="") quit stored
        set collection.Oref(key) = element, collection.Data(key) = element.%Oid()
        quit element.%Oid()
    }
    if field.StoresOids() quit stored
    if (oid'="") && (stored=$listget(oid)) quit oid
    if (stored'="") && ($classname(element)'=..Type) && element.%Extends("%Library.SerialObject") quit $listbuild(stored,$classname(element))
    quit $listbuild(stored)
}

/// Gives each stored element under its key: an object as its OID.
Method Items(ByRef row, Output items)
{
    kill items
    if 'i%HasSubnodes {
        do $classmethod(i%CollectionClass,"BuildValueArray",$get(row(i%Name)),.items)
        quit
    }
    set key = ""
    for {
        set key = $order(row(i%Name,key),1,item)
        quit:key=""
        set items(key) = $select(i%IsOfObjects&&'i%Element.StoresOids():$listbuild(item),1:item)
    }
}

Method Restore(object As %SwizzleObject, ByRef row)
{
    do ..Items(.row,.items)
    set (collection,key) = "", size = 0
    if $data(items) {
        set collection = $classmethod(i%CollectionClass,"%New")
        if i%CollectionClass'=i%Type set collection.ElementType = i%Type
        for {
            set key = $order(items(key),1,item)
            quit:key=""
            set size = size+1, collection.Data($select(i%Collection="list":size,1:key)) = item
        }
        do ##class(%Core.Object).WriteStorage(collection,"Size",size)
        // So that a clone of the owner copies the streams.
        if ..HasStreams() do { do collection.GetNext(.key) } while key'=""
    }
    do ##class(%Core.Object).WriteStorage(object,i%Name,collection)
}

Method Reach(value As %RegisteredObject, saveSet As %Storage.SaveSet, owner As %Integer)
{
    quit:'i%IsOfObjects
    set key = ""
    for {
        set key = $order(value.Oref(key),1,element)
        quit:key=""
        if $isobject(element) do i%Element.Reach(element,saveSet,owner)
    }
}

Method HasStreams() As %Boolean
{
    quit i%Element.HasStreams()
}

Method ListStreams(ByRef row, ByRef oids)
{
    do ..Items(.row,.items)
    set key = ""
    for {
        set key = $order(items(key),1,oid)
        quit:key=""
        if oid'="" do i%Element.StreamsIn($select(i%Element.StoresOids():oid,1:$listget(oid)),.oids)
    }
}

}
