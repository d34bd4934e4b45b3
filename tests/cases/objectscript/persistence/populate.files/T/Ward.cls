Class T.Ward Extends (%Persistent, %Populate)
{
Property Name As %String(POPSPEC = "Company()");
}
