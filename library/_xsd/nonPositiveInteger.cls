/// XML Schema's <code>nonPositiveInteger</code>.
Class %xsd.nonPositiveInteger Extends %Integer
{

Parameter XSDTYPE = "nonPositiveInteger";

Parameter MAXVAL = 0;

Parameter STRICT = 1;

}
