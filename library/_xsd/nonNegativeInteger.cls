/// XML Schema's <code>nonNegativeInteger</code>.
Class %xsd.nonNegativeInteger Extends %Integer
{

Parameter XSDTYPE = "nonNegativeInteger";

Parameter MINVAL = 0;

Parameter STRICT = 1;

}
