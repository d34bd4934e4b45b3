/// XML Schema's <code>boolean</code>.
Class %xsd.boolean Extends %Boolean
{

Parameter XSDTYPE = "boolean";

}
