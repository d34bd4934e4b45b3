/// The many or the children of a relationship. Their IDs are read when it is first used, and each is opened when it is
/// first asked for. The keys are numbers, which may have gaps.
Class %Library.RelationshipObject Extends (%Collection.Super, %Collection.References) [ Inheritance = right ]
{

/// A shallow clone of the owner has no part in the relationship.
Parameter %ISPART = 0;

/// The object on the other side.
Property Owner As %RawString [ Internal ];

/// The elements' property that refers to the owner.
Property InverseProperty As %RawString;

/// Whether the saved elements have yet to be read.
Property NotLoaded As %Boolean [ InitialExpression = 1 ];

/// Saved objects that have been taken out, by number. They are saved with the owner.
Property Disconnected [ Internal, MultiDimensional ];

/// The key of an element under ("object",number), and under ("id",id).
Property Keys [ MultiDimensional, Private ];

Property LastKey As %Integer [ InitialExpression = 0, Private ];

Method %OnNew(owner As %RegisteredObject, elementType As %String, inverse As %String) As %Status [ Private ]
{
    set i%Owner = owner, i%ElementType = elementType, i%InverseProperty = inverse
    quit $$$OK
}

/// Reads the IDs of the saved elements, unless that has been done.
Method Load() As %Status
{
    if 'i%NotLoaded quit $$$OK
    set ownerId = ..IdOf(i%Owner), ids = 0
    if ownerId'="" {
        set extent = $parameter(i%ElementType,"%LAYOUT")
        do extent.Search($listbuild(i%InverseProperty),$listbuild(ownerId),.ids)
    }
    for index = 1:1:ids {
        set id = ids(index), object = extent.InMemory(id)
        continue:$data(i%Keys("id",id))
        if object="" {
            set key = $increment(i%LastKey), i%Data(key) = $listbuild(id), i%Keys("id",id) = key, i%Size = i%Size+1
        } elseif ..IdOf(##class(%Core.Object).ReadStorage(object,i%InverseProperty))=ownerId {
            do ..Relate(object)
        }
    }
    set i%NotLoaded = 0
    quit $$$OK
}

/// The ID of what a reference holds, which is an object or already an ID.
ClassMethod IdOf(value) As %String [ Private ]
{
    if '$isobject(value) quit value
    quit $select(value.%Extends("%Library.Persistent"):value.%Id(),1:"")
}

Method KeyOf(object As %RegisteredObject) As %String [ Private ]
{
    if $data(i%Keys("object",+object),key) quit key
    set id = ..IdOf(object)
    quit $select(id="":"",1:$get(i%Keys("id",id)))
}

/// Adds an object on this side alone.
Method Relate(oref As %RegisteredObject) As %Status
{
    set key = ..KeyOf(oref), id = ..IdOf(oref)
    if key="" set key = $increment(i%LastKey), i%Data(key) = "", i%Size = i%Size+1
    set i%Oref(key) = oref, i%Keys("object",+oref) = key
    if id'="" set i%Data(key) = $listbuild(id), i%Keys("id",id) = key
    kill i%Disconnected(+oref)
    quit $$$OK
}

/// Takes an object out on this side alone.
Method UnRelate(oref As %RegisteredObject) As %Status
{
    set key = ..KeyOf(oref), id = ..IdOf(oref)
    if id'="" set i%Disconnected(+oref) = oref
    if key="" quit $$$OK
    kill i%Data(key), i%Oref(key), i%Keys("object",+oref)
    if id'="" kill i%Keys("id",id)
    set i%Size = i%Size-1
    quit $$$OK
}

/// Relates an object to the owner, and so takes it from any other.
Method Insert(oref As %RegisteredObject = "") As %Status
{
    if '$isobject(oref) quit $$$ERROR($$$OrefInvalid,oref)
    if 'oref.%Extends(i%ElementType) quit $$$ERROR($$$NotAnInstanceError,i%ElementType)
    quit $method(oref,i%InverseProperty_"Set",i%Owner)
}

Method InsertObject(oid As %ObjectIdentity) As %Status
{
    set object = $classmethod(i%ElementType,"%Open",oid,,.status)
    quit $select(status:..Insert(object),1:status)
}

Method InsertObjectId(id As %String) As %Status
{
    quit ..InsertObject($listbuild(id))
}

/// Takes out any element under this key, and inserts an object under a key of its own.
Method SetAt(oref As %RegisteredObject, key As %String = "") As %Status
{
    if ..GetAt(key)'=oref do ..RemoveAt(key)
    quit ..Insert(oref)
}

Method SetObjectAt(oid As %ObjectIdentity, key As %String = "") As %Status
{
    set object = $classmethod(i%ElementType,"%Open",oid,,.status)
    quit $select(status:..SetAt(object,key),1:status)
}

/// Leaves an element related to nothing, and gives its OID.
Method RemoveAt(key As %String = "") As %ObjectIdentity
{
    set object = ..GetAt(key), oid = ..GetObjectAt(key)
    if object'="" {
        do $method(object,i%InverseProperty_"Set","")
    } elseif oid'="" {
        // It has been deleted since its ID was read.
        kill i%Data(key), i%Keys("id",$list(oid))
        set i%Size = i%Size-1
    }
    quit oid
}

Method Remove(oref As %RegisteredObject) As %ObjectIdentity
{
    quit ..RemoveAt(..FindOref(oref))
}

Method RemoveObject(oid As %ObjectIdentity) As %ObjectIdentity
{
    quit ..RemoveAt(..FindObject(oid))
}

Method Clear() As %Status
{
    for {
        set key = ..Next("")
        quit:key=""
        do ..RemoveAt(key)
        if $data(i%Oref(key),object) do ..UnRelate(object)
    }
    quit $$$OK
}

Method Count() As %Integer
{
    do ..Load()
    quit i%Size
}

Method SizeGet() As %Integer
{
    quit ..Count()
}

Method IsEmpty() As %Boolean
{
    quit ..Count()=0
}

Method %IsNull() As %Boolean
{
    quit ..IsEmpty()
}

Method IsDefined(key As %String = "") As %Boolean
{
    do ..Load()
    quit ##super(key)
}

Method Next(key As %String = "") As %String
{
    do ..Load()
    quit $order(i%Data(key))
}

Method Previous(key As %String = "") As %String
{
    do ..Load()
    quit $order(i%Data(key),-1)
}

Method GetAt(key As %String = "") As %RegisteredObject
{
    do ..Load()
    if key="" quit ""
    if $data(i%Oref(key),object) quit object
    set object = ##super(key)
    if object'="" set i%Keys("object",+object) = key
    quit object
}

Method GetOrefAt(key As %String, force As %Integer = 0) As %RegisteredObject
{
    quit ..GetAt(key)
}

Method GetObjectAt(key As %String = "", force As %Integer = 0) As %ObjectIdentity
{
    do ..Load()
    quit ##super(key,force)
}

Method FindObject(oid As %ObjectIdentity, key As %String = "") As %String
{
    quit ..FindObjectId($listget(oid),key)
}

Method FindOref(oref As %RegisteredObject, key As %String = "", id As %String = "") As %String
{
    do ..Load()
    set found = $select($isobject(oref):..KeyOf(oref),1:"")
    quit $select(found>key:found,1:"")
}

Method %Refer(key As %String, oid As %ObjectIdentity) [ Internal, Private ]
{
    if $data(i%Oref(key),object) kill i%Keys("object",+object)
    set i%Keys("id",$list(oid)) = key
    do ##super(key,oid)
}

/// In a deep clone, the elements are clones too.
Method %OnConstructClone(original As %RelationshipObject, deep As %Boolean = 0, ByRef cloned As %String) As %Status [ Private ]
{
    kill i%Data, i%Oref, i%Keys, i%Disconnected
    set (i%Size,i%LastKey,i%NotLoaded) = 0, key = ""
    for {
        set element = original.GetNext(.key)
        quit:key=""
        continue:element=""
        set clone = element.%ConstructClone(deep,.cloned)
        do ##class(%Core.Object).WriteStorage(clone,i%InverseProperty,i%Owner), ..Relate(clone)
    }
    quit $$$OK
}

}
