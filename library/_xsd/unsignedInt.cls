/// XML Schema's <code>unsignedInt</code>.
Class %xsd.unsignedInt Extends %Integer
{

Parameter XSDTYPE = "unsignedInt";

Parameter MINVAL = 0;

Parameter MAXVAL = 4294967295;

Parameter STRICT = 1;

}
