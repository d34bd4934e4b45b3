/// An object that has whatever properties it is given. One that it has not been given is empty.
Class %ZEN.proxyObject Extends %RegisteredObject
{

/// Each value under its property's name.
Property %data [ Internal, MultiDimensional ];

Method %DispatchGetProperty(pProperty As %String) [ Internal ]
{
    quit $get(i%%data(pProperty))
}

Method %DispatchSetProperty(pProperty As %String, pValue As %String) [ Internal ]
{
    set i%%data(pProperty) = pValue
}

/// Removes every property.
Method %Clear()
{
    kill i%%data
}

/// Gives each value under its property's name.
Method %CopyToArray(Output pArray)
{
    kill pArray
    merge pArray = i%%data
}

/// Replaces the properties with those of such an array.
Method %CopyFromArray(ByRef pArray)
{
    kill i%%data
    merge i%%data = pArray
}

}
