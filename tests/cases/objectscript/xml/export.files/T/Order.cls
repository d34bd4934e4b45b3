Class T.Order Extends (%RegisteredObject, %XML.Adaptor)
{
Property Code As %String(XMLPROJECTION = "attribute");
Property Day As %Date;
Property Paid As %xsd.boolean;
Property Missing As %String;
Property Hidden As %String [ InitialExpression = 1, Private ];
Property Note As %String;
Property Tags As list Of %String;
Property Counts As array Of %Integer;
Property Lines As list Of T.Line;
}
