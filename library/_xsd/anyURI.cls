/// XML Schema's <code>anyURI</code>.
Class %xsd.anyURI Extends %String
{

Parameter XSDTYPE = "anyURI";

Parameter MAXLEN = "";

Parameter CONTENT = "escape";

}
