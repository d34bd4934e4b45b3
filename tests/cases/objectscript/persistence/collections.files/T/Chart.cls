Class T.Chart Extends %Persistent
{
Property Tags As list Of %String;
Property Doses As array Of %Integer;
Property Carers As list Of Clinic.Person;
Property Places As array Of Clinic.Address;
Property Notes As %Stream.GlobalCharacter;
Property Extra As %DynamicObject;
Property Loose As %ListOfDataTypes;
Property Scratch As %String [ Transient ];
Property Size As %Integer [ Calculated, SqlComputeCode = { set {*} = $listlength({Tags}) }, SqlComputed ];
Index TagIndex On Tags(ELEMENTS);
Index DoseIndex On (Doses(KEYS), Doses(ELEMENTS));
Index SizeIndex On Size;
}
