/// XML Schema's <code>positiveInteger</code>.
Class %xsd.positiveInteger Extends %Integer
{

Parameter XSDTYPE = "positiveInteger";

Parameter MINVAL = 1;

Parameter STRICT = 1;

}
