Class T.Bag Extends %RegisteredObject
{
Property Items [ MultiDimensional ];
Property Count [ InitialExpression = 0 ];
Method Add(value) { set ..Items($increment(..Count),"v") = value }
Method Fill() { do ..Put(.i%Items)  set node = $query(i%Items("")) write node,"=",@node,! }
ClassMethod Put(ByRef array) { kill array  set array("k") = 9 }
}
