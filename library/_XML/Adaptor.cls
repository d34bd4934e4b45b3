/// Lets a class's instances be read from XML and written as it. Schemas and the encoded format are not supported.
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

/// Writes the object to the current device, as an element. <var>format</var> may have <code>indent</code> after a comma.
Method XMLExport(top As %String = "", format As %String = "") As %Status
{
    quit ..%XMLWriter(format).%Export($this,top,"",0)
}

/// The same, to a string.
Method XMLExportToString(ByRef export As %String, top As %String = "", format As %String = "") As %Status
{
    set writer = ..%XMLWriter(format)
    do writer.OutputToString()
    $$$QuitOnError(writer.%Export($this,top,"",0))
    set export = writer.GetXMLString()
    quit $$$OK
}

/// The same, to a stream, which is made if there is none.
Method XMLExportToStream(ByRef export As %Stream.Object, top As %String = "", format As %String = "") As %Status
{
    if '$isobject($get(export)) set export = ##class(%Stream.TmpCharacter).%New()
    set writer = ..%XMLWriter(format)
    do writer.OutputToStream(export)
    quit writer.%Export($this,top,"",0)
}

ClassMethod %XMLWriter(format As %String) As %XML.Writer [ Internal, Private ]
{
    set writer = ##class(%XML.Writer).%New(), writer.NoXMLDeclaration = 1
    set writer.Format = $piece(format,","), writer.Indent = ($piece(format,",",2,*)["indent")
    quit writer
}

}
