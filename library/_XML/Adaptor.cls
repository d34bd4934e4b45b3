/// Lets <class>%XML.Reader</class> make a class's instances. Export, schemas and the encoded format are not supported.
Class %XML.Adaptor [ Abstract ]
{

Parameter XMLENABLED = 1;

Parameter XMLNAME;

Parameter XMLTYPE;

Parameter NAMESPACE;

/// Whether an empty element or attribute gives a string no value, and not <code>$CHAR(0)</code>.
Parameter XMLIGNORENULL = 0;

/// Whether an element that is no property's is passed over.
Parameter XMLIGNOREINVALIDTAG = 0;

/// The same for an attribute.
Parameter XMLIGNOREINVALIDATTRIBUTE = 1;

/// The object that an element is read into.
ClassMethod XMLNew(document As %XML.Document, nodeId As %Integer, containerOref As %RegisteredObject = "") As %RegisteredObject
{
    quit ..%New()
}

}
