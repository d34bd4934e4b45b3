Class T.Refusal Extends %Exception.AbstractException
{
Property Dose;
Method %OnNew(dose) As %Status { set ..Dose = dose  quit ##super("Refusal",7,,"too much") }
}
