Class T.Visit Extends %Persistent
{
Property Patient As Clinic.Person;
Property DoctorCode As %String;
Property Witness As Clinic.Person;
ForeignKey OfPatient(Patient) References Clinic.Person() [ OnDelete = cascade ];
ForeignKey OfDoctor(DoctorCode) References Clinic.Person(CodeKey) [ OnUpdate = cascade ];
ForeignKey OfWitness(Witness) References Clinic.Person() [ OnDelete = setnull ];
}
