Class Clinic.Address Extends %SerialObject
{
Property City As %String;
Property Zip As %String(MAXLEN = 5);
}
