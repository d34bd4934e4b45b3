/// Makes a collection one of objects. An element that is given by its OID or its ID is opened when it is first asked for.
Class %Collection.References [ Abstract ]
{

Parameter ELEMENTTYPE = "%RegisteredObject";

/// Whether a stored OID always names its class. Otherwise it does only for a descendant of the elements' class.
Parameter CLASSNAMEINOID = 0;

/// The elements that are in memory.
Property Oref As %RawString [ MultiDimensional ];

/// Removes every element.
Method Clear() As %Status
{
    kill i%Data, i%Oref
    set i%Size = 0
    quit 1
}

/// The object under this key, or the empty string.
Method GetAt(key As %String = "") As %RegisteredObject
{
    if key="" quit ""
    if $data(i%Oref(key),object) quit object
    set oid = $get(i%Data(key))
    if oid="" quit ""
    set class = $listget(oid,2)
    set object = $classmethod($select(class="":i%ElementType,1:class),"%Open",oid)
    if $isobject(object) set i%Oref(key) = object
    quit object
}

/// The OID under this key. An object that has never been saved has none.
Method GetObjectAt(key As %String = "", force As %Integer = 0) As %ObjectIdentity
{
    if key="" quit ""
    set object = $get(i%Oref(key))
    if '$isobject(object) quit $get(i%Data(key))
    if object.%Extends("%Library.Persistent") quit object.%Oid()
    if object.%Extends("%Library.SerialObject") quit $listbuild(object.%GetSerial(),$classname(object))
    quit ""
}

/// The ID under this key.
Method GetObjectIdAt(key As %String = "", force As %Integer = 0) As %String
{
    quit $listget(..GetObjectAt(key))
}

/// Moves <var>key</var> on, and gives the object there.
Method GetNext(ByRef key As %String = "") As %RegisteredObject
{
    set key = ..Next(key)
    quit ..GetAt(key)
}

/// Moves <var>key</var> on, and gives the OID there.
Method GetObjectNext(ByRef key As %String = "") As %ObjectIdentity
{
    set key = ..Next(key)
    quit ..GetObjectAt(key)
}

/// Moves <var>key</var> on, and gives the ID there.
Method GetObjectIdNext(ByRef key As %String = "") As %String
{
    quit $listget(..GetObjectNext(.key))
}

/// Moves <var>key</var> back, and gives the object there.
Method GetPrevious(ByRef key As %String = "") As %RegisteredObject
{
    set key = ..Previous(key)
    quit ..GetAt(key)
}

/// Moves <var>key</var> back, and gives the OID there.
Method GetObjectPrevious(ByRef key As %String = "") As %ObjectIdentity
{
    set key = ..Previous(key)
    quit ..GetObjectAt(key)
}

/// Moves <var>key</var> back, and gives the ID there.
Method GetObjectIdPrevious(ByRef key As %String = "") As %String
{
    quit $listget(..GetObjectPrevious(.key))
}

/// The first key after <var>key</var> that has the object with this OID, or the empty string.
Method Find(element As %ObjectIdentity, key As %String = "") As %String
{
    if $isobject(element) quit ..FindOref(element,key)
    quit ..FindObjectId($listget(element),key)
}

/// The first key after <var>key</var> that has the object with this ID, or the empty string.
Method FindObjectId(id As %String, key As %String = "") As %String
{
    if id="" quit ""
    for {
        set other = ..GetObjectIdNext(.key)
        if (key="") || (other=id) return key
    }
}

/// The first key after <var>key</var> that has this object, or the empty string.
Method FindOref(oref As %RegisteredObject, key As %String = "", id As %String = "") As %String
{
    if (id="") && $isobject(oref) && oref.%Extends("%Library.Persistent") set id = oref.%Id()
    for {
        set key = $order(i%Data(key),1,oid)
        if key="" return ""
        if $data(i%Oref(key),other) {
            if other=oref return key
        } elseif (id'="") && ($listget(oid)=id) && (..GetAt(key)=oref) {
            return key
        }
    }
}

/// As <code>SetAt</code>, with an OID.
Method SetObjectAt(oid As %ObjectIdentity, key As %String = "") As %Status
{
    set status = ..SetAt("",key)
    if status do ..%Refer(key,oid)
    quit status
}

/// As <code>SetAt</code>, with an ID.
Method SetObjectIdAt(id As %String, key As %String = "") As %Status
{
    quit ..SetObjectAt($listbuild(id),key)
}

/// Lets go of an object that can be opened again. One with unsaved changes is kept, unless <var>force</var> is given.
Method %UnSwizzleAt(key As %String, force As %Integer = 0) As %Status
{
    set oid = ..GetObjectAt(key)
    if (oid="") || '$data(i%Oref(key),object) quit 1
    if force || 'object.%IsModified() do ..%Refer(key,oid)
    quit 1
}

Method %Refer(key As %String, oid As %ObjectIdentity) [ Internal, Private ]
{
    set i%Data(key) = oid
    kill i%Oref(key)
}

Method %Stored(key As %String) As %String [ Internal, Private ]
{
    set oid = ..GetObjectAt(key)
    if '..#CLASSNAMEINOID && ($listget(oid,2)=i%ElementType) quit $list(oid,1,1)
    quit oid
}

Method %Put(key As %String, element As %RegisteredObject) [ Internal, Private ]
{
    set i%Data(key) = "", i%Oref(key) = element
}

Method %Drop(key As %String) [ Internal, Private ]
{
    kill i%Data(key), i%Oref(key)
}

}
