Class Model.Location Extends (%RegisteredObject, %JSON.Adaptor)
{

Parameter %JSONIGNOREINVALIDFIELD = 1;

Property City As %String [ Required ];

Property Country As %String(%JSONNULL = 1);

XData Brief
{
<Mapping xmlns="http://www.intersystems.com/jsonmapping"><Property Name="City" FieldName="c"/></Mapping>
}

}
