/// XML Schema's <code>unsignedByte</code>.
Class %xsd.unsignedByte Extends %Integer
{

Parameter XSDTYPE = "unsignedByte";

Parameter MINVAL = 0;

Parameter MAXVAL = 255;

Parameter STRICT = 1;

}
