Class T.Node Extends %RegisteredObject
{
Property Value;
Property Next As T.Node;
Property Tags [ MultiDimensional ];
Method %OnConstructClone(object, deep, ByRef cloned) As %Status [ Private ] { set ..Value = ..Value_"'" quit $$$OK }
}
