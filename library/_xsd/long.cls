/// XML Schema's <code>long</code>.
Class %xsd.long Extends %Integer
{

Parameter XSDTYPE = "long";

Parameter STRICT = 1;

}
