/// XML Schema's <code>string</code>.
Class %xsd.string Extends %String
{

Parameter XSDTYPE = "string";

}
