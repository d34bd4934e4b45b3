/// XML Schema's <code>time</code>.
Class %xsd.time Extends %Time
{

Parameter XSDTYPE = "time";

}
