/// A serial object, which is stored as its state.
Class %Storage.Field.Serial Extends %Storage.Field
{

/// Empty until it is known.
Property IsWithStreams As %Boolean [ Private ];

Method Stored(ByRef value, saved As %String, saveSet As %Storage.SaveSet) As %String
{
    if '$isobject(value) quit value
    if 'value.%Extends(i%Type) {
        if saveSet="" quit value_""
        $$$ThrowStatus($$$ERROR($$$PropertyValueInvalidType,..Class,..Name))
    }
    set state = value.%GetSerial(,saveSet)
    // Reading an empty property makes an object, which is no change.
    if (saveSet="") && (saved="") && ..TypeLayout().IsNull(state) quit ""
    quit state
}

/// One with streams is opened at once, so that a clone of its owner copies them.
Method Loaded(stored As %String)
{
    quit $select((stored'="")&&..HasStreams():$classmethod(i%Type,"%OpenId",stored),1:stored)
}

Method Reach(value As %RegisteredObject, saveSet As %Storage.SaveSet, owner As %Integer)
{
    if value.%Extends(i%Type) do saveSet.Embed(owner,value)
}

Method HasStreams() As %Boolean
{
    if i%IsWithStreams="" {
        set i%IsWithStreams = 0, layout = ..TypeLayout()
        for index = 1:1:layout.Others {
            if layout.Others(index).HasStreams() set i%IsWithStreams = 1
        }
    }
    quit i%IsWithStreams
}

Method StreamsIn(stored As %String, ByRef oids)
{
    set layout = ..TypeLayout()
    do layout.Unpack(1,stored,.row), layout.ListStreams(.row,.oids)
}

}
