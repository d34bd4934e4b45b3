/// An XML document that has been read. It cannot be changed.
Class %XML.Document Extends %RegisteredObject
{

/// As <code>ParseXml</code> of <class>%Core.Compiler</class> gives it.
Property %Tree [ Internal, MultiDimensional ];

/// Reads a document from a stream.
ClassMethod GetDocumentFromStream(stream As %Stream.Object, Output document As %XML.Document) As %Status
{
    set text = ##class(%Compiler.Dictionary.Entry).%Contents(stream)
    if 'stream.IsCharacter() set text = $zconvert(text,"I","UTF8")
    quit ..%Parse(text,.document)
}

/// A node that stands on the outermost element.
Method GetDocumentElement() As %XML.Node
{
    quit ..GetNode(1)
}

/// The ID of that element.
Method GetDocumentNode() As %String
{
    quit 1
}

/// A node that stands on what has an ID.
Method GetNode(nodeId As %String) As %XML.Node
{
    set node = ##class(%XML.Node).%New(), node.Document = $this, node.NodeId = nodeId
    quit node
}

ClassMethod %Parse(text As %String, Output document As %XML.Document) As %Status [ Internal ]
{
    set document = "", problem = ##class(%Core.Compiler).ParseXml(text,.tree)
    if problem'="" quit $$$ERROR($$$SAXXMLParserError,problem)
    set document = ..%New()
    do ##class(%Core.Object).WriteStorage(document,"%Tree",.tree)
    quit $$$OK
}

/// The IDs of the elements just inside one.
Method %Elements(id As %Integer) As %List [ Internal ]
{
    set elements = "", child = ""
    for {
        set child = $order(i%%Tree(id,"child",child))
        quit:child=""
        if $data(i%%Tree(child,"name")) set elements = elements_$listbuild(child)
    }
    quit elements
}

/// The text just inside an element.
Method %Text(id As %Integer) As %String [ Internal ]
{
    set text = "", child = ""
    for {
        set child = $order(i%%Tree(id,"child",child))
        quit:child=""
        set text = text_$get(i%%Tree(child,"text"))
    }
    quit text
}

Method %Attribute(id As %Integer, name As %String) As %String [ Internal ]
{
    quit $get(i%%Tree(id,"attribute",name))
}

/// The name of an element's next attribute that declares no namespace.
Method %NextAttribute(id As %Integer, name As %String, direction As %Integer = 1) As %String [ Internal ]
{
    do {
        set name = $order(i%%Tree(id,"attribute",name),direction)
    } while $piece(name,":")="xmlns"
    quit name
}

Method %LocalName(id As %Integer) As %String [ Internal ]
{
    quit $piece($get(i%%Tree(id,"name")),":",*)
}

Method %Namespace(id As %Integer) As %String [ Internal ]
{
    set name = $get(i%%Tree(id,"name")), declaration = $select(name[":":"xmlns:"_$piece(name,":"),1:"xmlns")
    while id {
        if $data(i%%Tree(id,"attribute",declaration),namespace) return namespace
        set id = i%%Tree(id,"parent")
    }
    quit ""
}

/// A node as XML.
Method %Markup(id As %Integer) As %String [ Internal ]
{
    if $data(i%%Tree(id,"text"),text) quit $zconvert(text,"O","XML")
    set text = "<"_i%%Tree(id,"name"), key = ""
    for {
        set key = $order(i%%Tree(id,"attribute",key),1,value)
        quit:key=""
        set text = text_" "_key_"="""_$zconvert(value,"O","XML")_""""
    }
    set text = text_">"
    for {
        set key = $order(i%%Tree(id,"child",key))
        quit:key=""
        set text = text_..%Markup(key)
    }
    quit text_"</"_i%%Tree(id,"name")_">"
}

}
