/// XML Schema's <code>date</code>.
Class %xsd.date Extends %Date
{

Parameter XSDTYPE = "date";

}
