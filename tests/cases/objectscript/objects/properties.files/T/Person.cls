Class T.Person Extends %RegisteredObject
{
Property Name As %String [ InitialExpression = "nobody" ];
Property Born As %Integer [ InitialExpression = {2000+..#OFFSET} ];
Property Ratio [ InitialExpression = 1.50 ];
Property Note;
Property Age As %Integer [ Calculated ];
Property Code As %String;
Property Fixed [ InitialExpression = 7, ReadOnly ];
Property Secret [ InitialExpression = 1, Private ];
Property "odd name";
Parameter OFFSET = 5;
Method AgeGet() As %Integer { quit 2025-..Born }
Method CodeSet(value) As %Status { set i%Code = $zconvert(value,"U") quit $$$OK }
Method Bump() { set i%Fixed = i%Fixed+1, ..Secret = ..Secret+1  quit ..Secret }
Method Peek(other) { quit other.Secret }
}
