/// XML Schema's <code>integer</code>.
Class %xsd.integer Extends %Integer
{

Parameter XSDTYPE = "integer";

Parameter STRICT = 1;

}
