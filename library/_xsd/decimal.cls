/// XML Schema's <code>decimal</code>.
Class %xsd.decimal Extends %Numeric
{

Parameter XSDTYPE = "decimal";

}
