Class T.Lazy Extends %RegisteredObject
{
Property HasB As %Boolean [ InitialExpression = {"abc" [ "b"} ];
Property Part As %DynamicObject;
Method PartGet() { set:'$isobject(r%Part) r%Part = {} quit r%Part }
}
