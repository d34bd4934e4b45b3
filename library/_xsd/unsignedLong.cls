/// XML Schema's <code>unsignedLong</code>.
Class %xsd.unsignedLong Extends %Integer
{

Parameter XSDTYPE = "unsignedLong";

Parameter MINVAL = 0;

Parameter STRICT = 1;

}
