/// XML Schema's <code>short</code>.
Class %xsd.short Extends %Integer
{

Parameter XSDTYPE = "short";

Parameter MINVAL = -32768;

Parameter MAXVAL = 32767;

Parameter STRICT = 1;

}
