Class T.Place Extends (%SerialObject, %Populate)
{
Property Zip As %String;
}
