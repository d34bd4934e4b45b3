/// XML Schema's <code>unsignedShort</code>.
Class %xsd.unsignedShort Extends %Integer
{

Parameter XSDTYPE = "unsignedShort";

Parameter MINVAL = 0;

Parameter MAXVAL = 65535;

Parameter STRICT = 1;

}
