Class Model.Event Extends (%RegisteredObject, %JSON.Adaptor)
{

Property Name As %String(%JSONFIELDNAME = "eventName", MAXLEN = 20);

Property Location As Model.Location;

Property Day As %Date;

Property At As %TimeStamp;

Property Price As %Numeric;

Property IsOpen As %Boolean;

Property Level As %String(DISPLAYLIST = ",low,high", JSONLISTPARAMETER = "DISPLAYLIST", VALUELIST = ",L,H");

Property Tags As list Of %String;

Property Rooms As array Of Model.Location;

Property Extra As %DynamicObject;

Property Password As %String(%JSONINCLUDE = "INPUTONLY");

Property Secret [ InitialExpression = 1, Private ];

XData Short
{
<Mapping xmlns="http://www.intersystems.com/jsonmapping" Null="true">
<!-- <Property Name="Price"/> -->
<Property Name="Name" FieldName="n"/>
<Property Name="Day"/>
<Property Name="Location" Mapping="Brief"/>
</Mapping>
}

}
