Class T.Bed Extends %Persistent
{
Property Letter As %String;
Property Chart As %Stream.GlobalCharacter;
Relationship Room As Room [ Cardinality = parent, Inverse = Beds ];
Index Key On Letter [ IdKey ];
}
