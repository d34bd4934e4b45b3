/// XML Schema's <code>double</code>.
Class %xsd.double Extends %xsd.float
{

Parameter XSDTYPE = "double";

}
