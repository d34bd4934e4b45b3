/// A lock that has been taken, and is given up when this is closed.
Class %Storage.Lock Extends %RegisteredObject
{

Property Name As %String;

Property IsShared As %Boolean;

Method %OnNew(name As %String, isShared As %Boolean) As %Status [ Private ]
{
    set ..Name = name, ..IsShared = isShared
    quit $$$OK
}

Method %OnClose() As %Status [ Private ]
{
    do ##class(%Storage.Extent).Unlock(..Name,$select(..IsShared:"S",1:""))
    quit $$$OK
}

}
