/// XML Schema's <code>base64Binary</code>.
Class %xsd.base64Binary Extends %Binary
{

Parameter XSDTYPE = "base64Binary";

Parameter MAXLEN = "";

}
