/// A list of objects.
Class %Collection.AbstractListOfObj Extends (%Collection.AbstractList, %Collection.References) [ Abstract, Inheritance = right ]
{

/// Adds an object at the end.
Method Insert(oref As %RegisteredObject = "") As %Status
{
    set size = $order(i%Data(""),-1)+1, i%Data(size) = "", i%Oref(size) = oref, i%Size = size
    quit 1
}

/// As <method>Insert</method>, with an OID.
Method InsertObject(oid As %ObjectIdentity) As %Status
{
    set size = $order(i%Data(""),-1)+1, i%Data(size) = oid, i%Size = size
    quit 1
}

/// As <method>Insert</method>, with an ID.
Method InsertObjectId(id As %String) As %Status
{
    quit ..InsertObject($listbuild(id))
}

/// As <method>InsertAt</method>, with an OID.
Method InsertObjectAt(oid As %ObjectIdentity, key As %Integer = "") As %Status
{
    set status = ..InsertAt("",key)
    if status do ..%Refer(+key,oid)
    quit status
}

/// As <method>InsertAt</method>, with an ID.
Method InsertObjectIdAt(id As %String, key As %Integer = "") As %Status
{
    quit ..InsertObjectAt($listbuild(id),key)
}

Method %Shift(first As %Integer, step As %Integer, last As %Integer) [ Internal, Private ]
{
    do ##super(first,step,last)
    for position = first:step:last {
        kill i%Oref(position-step)
        if $data(i%Oref(position),object) set i%Oref(position-step) = object
    }
}

}
