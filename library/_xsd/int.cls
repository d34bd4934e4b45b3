/// XML Schema's <code>int</code>.
Class %xsd.int Extends %Integer
{

Parameter XSDTYPE = "int";

Parameter MINVAL = -2147483648;

Parameter MAXVAL = 2147483647;

Parameter STRICT = 1;

}
