/// XML Schema's <code>negativeInteger</code>.
Class %xsd.negativeInteger Extends %Integer
{

Parameter XSDTYPE = "negativeInteger";

Parameter MAXVAL = -1;

Parameter STRICT = 1;

}
