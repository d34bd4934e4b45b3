/// A class's members of one kind.
Class %Compiler.Dictionary.Members Extends %ListOfObjects
{

/// The position of the member with an ID, or the empty string.
Method FindObjectId(id As %String, key As %Integer = "") As %Integer
{
    for position = key+1:1:..Count() {
        if ..GetAt(position).%Id()=id return position
    }
    quit ""
}

/// The position of the member with a name, or 0.
Method %PositionOf(name As %String) As %Integer [ Internal ]
{
    for position = 1:1:..Count() {
        if ..GetAt(position).Name=name return position
    }
    quit 0
}

/// Adds a member, unless it is here already.
Method Insert(oref As %RegisteredObject = "") As %Status
{
    if ..FindOref(oref) quit $$$OK
    quit ##super(oref)
}

}
