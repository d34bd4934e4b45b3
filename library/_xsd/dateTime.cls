/// XML Schema's <code>dateTime</code>.
Class %xsd.dateTime Extends %TimeStamp
{

Parameter XSDTYPE = "dateTime";

}
