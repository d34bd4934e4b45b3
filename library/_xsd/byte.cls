/// XML Schema's <code>byte</code>.
Class %xsd.byte Extends %Integer
{

Parameter XSDTYPE = "byte";

Parameter MINVAL = -128;

Parameter MAXVAL = 127;

Parameter STRICT = 1;

}
