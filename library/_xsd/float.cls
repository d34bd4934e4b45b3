/// XML Schema's <code>float</code>.
Class %xsd.float Extends %Float
{

Parameter XSDTYPE = "float";

}
