/// The GUIDs of persistent objects. <code>^OBJ.GUID(1,oid)</code> has the GUID, and <code>^OBJ.GUID(2,guid)</code> the OID.
Class %Library.GUID [ Abstract ]
{

/// The OID of the object that has a GUID, or the empty string.
ClassMethod %GUIDFind(guid As %String = "") As %ObjectIdentity
{
    quit $select(guid="":"",1:$get(^OBJ.GUID(2,guid)))
}

/// An OID as a subscript: its ID is a string there, since a list tells 1 from "1".
ClassMethod %Key(oid As %ObjectIdentity) As %ObjectIdentity [ Internal ]
{
    quit $listbuild($list(oid)_"",$list(oid,2))
}

ClassMethod %Assign(oid As %ObjectIdentity, guid As %String = "") As %String [ Internal ]
{
    if guid="" set guid = $system.Util.CreateGUID()
    do ..%Remove(oid)
    set oid = ..%Key(oid), ^OBJ.GUID(1,oid) = guid, ^OBJ.GUID(2,guid) = oid
    quit guid
}

ClassMethod %Remove(oid As %ObjectIdentity) [ Internal ]
{
    set oid = ..%Key(oid)
    if $data(^OBJ.GUID(1,oid),guid) kill ^OBJ.GUID(1,oid), ^OBJ.GUID(2,guid)
}

}
