/// The text of a member of a dynamic object or array. It can only be read.
Class %Stream.DynamicCharacter Extends %Core.MemoryStream
{

/// Where the next read starts, counted from 1. After the last character it is 1 again.
Property Position As %Integer [ Calculated ];

/// It takes a buffer for its own, or a string.
Method %OnNew(initval As %RawString = "") As %Status [ Private ]
{
    set i%%Contents = $select($isobject(initval):initval,1:##class(%Core.Buffer).New(initval))
    quit ..Rewind()
}

Method PositionGet() As %Integer
{
    if ..AtEnd quit 1
    quit ##class(%Core.Buffer).Passed(i%%Contents)+1
}

Method Write(data As %String = "") As %Status
{
    quit $$$ERROR($$$GeneralError,"A "_$classname()_" can only be read")
}

Method MoveToEnd() As %Status
{
    quit ..Write()
}

Method Clear(permanent As %Boolean = 1) As %Status
{
    quit ..Write()
}

Method %IsNull() As %Boolean
{
    quit 0
}

}
