/// An object that is stored inside the one that holds it, as a list of its properties.
Class %Library.SerialObject Extends %SwizzleObject [ Abstract, ClassType = serial, NoExtent ]
{

/// A clone of its owner has a copy of it.
Parameter %ISPART = 1;

/// Worked out once for each class.
Parameter %LAYOUT [ Internal ] = {##class(%Storage.SerialLayout).%New($classname())};

/// What it was last loaded from or saved as.
Property "%%State" [ Internal, Private, Transient ];

/// A new object with the state that an OID has.
ClassMethod %Open(initvalue As %ObjectIdentity = "", concurrency As %Integer = -1, ByRef sc As %Status) As %ObjectHandle
{
    set class = $listget(initvalue,2)
    if (class'="") && (class'=$classname()) quit $classmethod(class,"%OpenId",$listget(initvalue),,.sc)
    quit ..%OpenId($listget(initvalue),,.sc)
}

/// A new object with a state.
ClassMethod %OpenId(initvalue As %String = "", concurrency As %Integer = -1, ByRef sc As %Status) As %ObjectHandle
{
    set object = ##class(%Core.Storage).Blank($classname()), sc = object.%SetSerial(initvalue)
    if ##class(%Core.Object).Implements(object,"%OnOpen") set sc = object.%OnOpen()
    quit $select(sc:object,1:"")
}

/// Validates it, saves what it refers to, and gives its state and class as an OID.
Method %GetSwizzleObject(force As %Integer = 0, ByRef oid As %ObjectIdentity) As %Status
{
    set oid = "", status = ##class(%Storage.SaveSet).Save($this,1)
    if status set oid = ..%Oid()
    quit status
}

/// Its state and its class.
Method %Oid() As %ObjectIdentity
{
    quit $listbuild(..%GetSerial(),$classname())
}

/// Whether all its properties are empty.
Method %IsNull() As %Boolean
{
    quit ..#%LAYOUT.IsNull(..%GetSerial())
}

/// Its state. Without a <var>saveSet</var>, an object that has yet to be saved stands there as its reference.
Method %GetSerial(force As %Integer = 0, saveSet As %Storage.SaveSet = "") As %String
{
    set layout = ..#%LAYOUT
    merge saved = i%"%%Row"
    do layout.Capture($this,.row,.saved,saveSet)
    if (i%"%%State"'="") && 'layout.Differ(.row,.saved) quit i%"%%State"
    set state = layout.Pack(1,.row)
    if saveSet'="" {
        set i%"%%State" = state
        kill i%"%%Row"
        merge i%"%%Row" = row
    }
    quit state
}

/// Replaces its state.
Method %SetSerial(state As %String) As %Status
{
    set layout = ..#%LAYOUT, i%"%%State" = state
    do layout.Unpack(1,state,.row), layout.Restore($this,.row)
    quit $$$OK
}

}
