/// Reads an XML document, and makes objects of its elements. No DTD or schema is read, and no entity that one declares.
Class %XML.Reader Extends %RegisteredObject
{

/// What has been read.
Property Document As %XML.Document;

/// Whether a required property must have a value.
Property CheckRequired As %Boolean [ InitialExpression = 0 ];

/// Whether the document has nodes of nothing but white space.
Property KeepWhitespace As %Boolean [ InitialExpression = 1 ];

/// The ID of the last node that <method>Next</method> has passed.
Property Node As %String [ InitialExpression = 0 ];

/// <code>$listbuild(class,namespace)</code> by an element's name, and the class of the outermost element under none.
Property Correlations [ MultiDimensional, Private ];

/// Reads a document from a string.
Method OpenString(xmlsource As %String) As %Status
{
    set status = ##class(%XML.Document).%Parse(xmlsource,.document)
    quit ..Opened(status,document)
}

/// The same from a stream.
Method OpenStream(xmlsource As %Stream.Object) As %Status
{
    set status = ##class(%XML.Document).GetDocumentFromStream(xmlsource,.document)
    quit ..Opened(status,document)
}

/// The same from a file in UTF-8.
Method OpenFile(xmlsource As %String) As %Status
{
    if '##class(%File).Exists(xmlsource) quit $$$ERROR($$$FileCanNotOpen,xmlsource)
    set file = ##class(%Stream.FileBinary).%New()
    $$$QuitOnError(file.LinkToFile(xmlsource))
    quit ..OpenStream(file)
}

Method Opened(status As %Status, document As %XML.Document) As %Status [ Private ]
{
    set ..Document = document, ..Node = 0
    if 'status || ..KeepWhitespace quit status
    for id = 1:1:$order(document.%Tree(""),-1) {
        if document.GetNode(id).NodeType=$$$xmlWHITESPACENODE kill document.%Tree(document.%Tree(id,"parent"),"child",id)
    }
    quit status
}

/// Lets the document go.
Method Close()
{
    set ..Document = ""
}

/// Has <method>Next</method> start again, with no correlations.
Method Rewind()
{
    set ..Node = 0
    kill i%Correlations
}

/// Has each element with a name, in any namespace unless one is given, make an object of a class.
Method Correlate(element As %String, class As %String, namespace As %String = "")
{
    set i%Correlations(element) = $listbuild(class,namespace)
}

/// The same for the outermost element.
Method CorrelateRoot(class As %String)
{
    set i%Correlations = class
}

/// Makes the object of the next element that is correlated. False at the end, and on an error.
Method Next(ByRef oref As %ObjectHandle, ByRef sc As %Status) As %Boolean
{
    set oref = "", sc = $$$OK, document = ..Document, class = ""
    if '$isobject(document) set sc = $$$ERROR($$$GeneralError,"no XML document is open") quit 0
    while class="" {
        set id = $order(document.%Tree(..Node))
        if id="" return 0
        set ..Node = id, name = document.%LocalName(id)
        if id=1 set class = $get(i%Correlations)
        if (name'="") && $data(i%Correlations(name),correlation) {
            if ($list(correlation,2)="") || ($list(correlation,2)=document.%Namespace(id)) set class = $list(correlation)
        }
    }
    // What is inside the element belongs to its object.
    while $order(document.%Tree(..Node,"child",""),-1) {
        set ..Node = $order(document.%Tree(..Node,"child",""),-1)
    }
    try {
        set oref = ##class(%XML.Importer).%New(document,..CheckRequired).Object(class,id)
    } catch exception {
        set sc = exception.AsStatus()
    }
    quit $isobject(oref)
}

}
