Class T.Ward Extends %Persistent
{
Property Code As %String;
Relationship Rooms As Room [ Cardinality = children, Inverse = Ward ];
Index Key On Code [ IdKey ];
}
