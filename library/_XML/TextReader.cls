/// Goes through a document's elements and text, in order. It has no nodes for comments, instructions or prefixes.
Class %XML.TextReader Extends %RegisteredObject
{

/// <code>element</code>, <code>endelement</code>, <code>chars</code>, <code>ignorablewhitespace</code> or <code>attribute</code>.
Property NodeType As %String [ Calculated ];

/// The name of an element or an attribute, as it is written.
Property Name As %String [ Calculated ];

/// The same without its prefix.
Property LocalName As %String [ Calculated ];

/// The URI of the element's namespace.
Property NamespaceUri As %String [ Calculated ];

/// The characters, or an attribute's value.
Property Value As %String [ Calculated ];

/// Whether the node is one that has a value.
Property HasValue As %Boolean [ Calculated ];

/// The names of the elements that the node is in, itself included, each after a slash.
Property Path As %String [ Calculated ];

/// How many those are.
Property Depth As %Integer [ Calculated ];

/// How many attributes an element has.
Property AttributeCount As %Integer [ Calculated ];

/// Whether it has any.
Property HasAttributes As %Boolean [ Calculated ];

/// Whether it is an element with nothing inside.
Property IsEmptyElement As %Boolean [ Calculated ];

/// Whether the last node has been passed.
Property EOF As %Boolean [ Calculated ];

/// The node's number, from 1.
Property seq As %Integer [ InitialExpression = 0 ];

Property Document As %XML.Document [ Private ];

/// The count of nodes, and for each its type, its ID in the document, and its path.
Property Nodes [ MultiDimensional, Private ];

/// The name of the attribute that it stands on, if any.
Property Attribute As %String [ Private ];

/// Reads a document from a string. Nothing is validated, so a schema is refused.
ClassMethod ParseString(String As %String, Output TextReader As %XML.TextReader, Resolver = "", Flags As %Integer = "", Mask As %Integer = "", SchemaSpec As %String = "", KeepWhiteSpace As %Boolean = 0) As %Status
{
    if (SchemaSpec'="") || (Mask'="") do ##class(%Core.System).Refuse("a schema or a mask for %XML.TextReader")
    set TextReader = ""
    $$$QuitOnError(##class(%XML.Document).%Parse(String,.document))
    set TextReader = ..%New(), TextReader.Document = document
    do TextReader.Add(1,"",KeepWhiteSpace)
    quit $$$OK
}

/// The same from a stream.
ClassMethod ParseStream(Stream As %Stream.Object, Output TextReader As %XML.TextReader, options...) As %Status
{
    set text = ##class(%Compiler.Dictionary.Entry).%Contents(Stream)
    quit ..ParseString($select(Stream.IsCharacter():text,1:$zconvert(text,"I","UTF8")),.TextReader,options...)
}

/// The same from a file.
ClassMethod ParseFile(Filename As %String, Output TextReader As %XML.TextReader, options...) As %Status
{
    set TextReader = "", stream = ##class(%Stream.FileCharacter).%New()
    if '##class(%File).Exists(Filename) quit $$$ERROR($$$FileCanNotOpen,Filename)
    $$$QuitOnError(stream.LinkToFile(Filename))
    quit ..ParseStream(stream,.TextReader,options...)
}

Method Add(id As %Integer, path As %String, keepsWhiteSpace As %Boolean) [ Private ]
{
    if $data(..Document.%Tree(id,"text"),text) {
        set isBlank = ($zstrip(text,"*WC")="")
        if keepsWhiteSpace || 'isBlank set i%Nodes($increment(i%Nodes)) = $listbuild($select(isBlank:"ignorablewhitespace",1:"chars"),id,path)
        quit
    }
    set path = path_"/"_..Document.%Tree(id,"name"), i%Nodes($increment(i%Nodes)) = $listbuild("element",id,path), child = ""
    for {
        set child = $order(..Document.%Tree(id,"child",child))
        quit:child=""
        do ..Add(child,path,keepsWhiteSpace)
    }
    set i%Nodes($increment(i%Nodes)) = $listbuild("endelement",id,path)
}

/// Goes to the next node. Like the other moves, this tells whether there was anywhere to go.
Method Read() As %Boolean
{
    set ..Attribute = ""
    if '..EOF set ..seq = ..seq+1
    quit '..EOF
}

/// Goes to before the first node.
Method Rewind()
{
    set ..seq = 0, ..Attribute = ""
}

/// Goes to the next element that has a name.
Method ReadStartElement(pName As %String, pUri As %String = "") As %Boolean
{
    while ..Read() {
        if (..NodeType="element") && (..LocalName=pName) && ((pUri="") || (..NamespaceUri=pUri)) return 1
    }
    quit 0
}

/// Goes to the next characters, unless it stands on some.
Method MoveToContent() As %Boolean
{
    while ..NodeType'="chars" {
        if '..Read() return 0
    }
    quit 1
}

/// Goes to one of the element's attributes, which are in the order of their names.
Method MoveToAttributeIndex(pIndex As %Integer) As %Boolean
{
    set names = ..AttributeNames()
    if (pIndex<1) || (pIndex>$listlength(names)) quit 0
    set ..Attribute = $list(names,pIndex)
    quit 1
}

/// The same by its name.
Method MoveToAttributeName(pName As %String) As %Boolean
{
    set names = ..AttributeNames()
    for index = 1:1:$listlength(names) {
        if ($list(names,index)=pName) || ($piece($list(names,index),":",2)=pName) return ..MoveToAttributeIndex(index)
    }
    quit 0
}

/// Goes from an attribute back to its element.
Method MoveToElement() As %Boolean
{
    set wasOnAttribute = (..Attribute'=""), ..Attribute = ""
    quit wasOnAttribute
}

Method Id() As %Integer [ Private ]
{
    quit $listget($get(i%Nodes(..seq)),2,0)
}

Method AttributeNames() As %List [ Private ]
{
    set (names,name) = ""
    if $listget($get(i%Nodes(..seq)))'="element" quit ""
    for {
        set name = ..Document.%NextAttribute(..Id(),name)
        if name="" return names
        set names = names_$listbuild(name)
    }
}

Method NodeTypeGet() As %String [ Internal ]
{
    quit $select(..Attribute="":$listget($get(i%Nodes(..seq))),1:"attribute")
}

Method NameGet() As %String [ Internal ]
{
    quit $select(..Attribute="":$get(..Document.%Tree(..Id(),"name")),1:..Attribute)
}

Method LocalNameGet() As %String [ Internal ]
{
    quit $piece(..Name,":",*)
}

Method NamespaceUriGet() As %String [ Internal ]
{
    quit $select(..NodeType["element":..Document.%Namespace(..Id()),1:"")
}

Method ValueGet() As %String [ Internal ]
{
    quit $select(..Attribute="":$get(..Document.%Tree(..Id(),"text")),1:..Document.%Attribute(..Id(),..Attribute))
}

Method HasValueGet() As %Boolean [ Internal ]
{
    quit (..NodeType'="") && (..NodeType'["element")
}

Method PathGet() As %String [ Internal ]
{
    quit $listget($get(i%Nodes(..seq)),3)
}

Method DepthGet() As %Integer [ Internal ]
{
    quit $length(..Path,"/")-1
}

Method AttributeCountGet() As %Integer [ Internal ]
{
    quit $listlength(..AttributeNames())
}

Method HasAttributesGet() As %Boolean [ Internal ]
{
    quit ..AttributeCount>0
}

Method IsEmptyElementGet() As %Boolean [ Internal ]
{
    quit (..NodeType="element") && '$data(..Document.%Tree(..Id(),"child"))
}

Method EOFGet() As %Boolean [ Internal ]
{
    quit ..seq>i%Nodes
}

}
