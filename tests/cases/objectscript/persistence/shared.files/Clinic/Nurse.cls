Class Clinic.Nurse Extends Person
{
Property Ward As %Integer;
Index WardIndex On Ward;
}
