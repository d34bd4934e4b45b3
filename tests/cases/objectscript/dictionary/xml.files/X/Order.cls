Class X.Order Extends (%RegisteredObject, %XML.Adaptor)
{

Property Paid As %Boolean(XMLPROJECTION = "attribute");

Property Note As %String [ Required ];

Property Tags As list Of %String;

Property Parts As list Of X.Order(XMLNAME = "part", XMLPROJECTION = "element");

}
