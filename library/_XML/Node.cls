/// A place in an <class>%XML.Document</class>, which can be moved.
Class %XML.Node Extends %RegisteredObject
{

Property Document As %XML.Document;

Property NodeId As %String;

/// <code>e</code> for an element, <code>c</code> for characters, and <code>w</code> for nothing but white space.
Property NodeType As %String [ Calculated ];

/// The characters, or an element's name.
Property NodeData As %String [ Calculated ];

/// An element's name without its prefix.
Property LocalName As %String [ Calculated ];

/// An element's name as it is written.
Property QName As %String [ Calculated ];

/// The URI of an element's namespace.
Property Namespace As %String [ Calculated ];

Method NodeTypeGet() As %String [ Internal ]
{
    quit $select(..QName'="":$$$xmlELEMENTNODE,$zstrip(..NodeData,"*WC")="":$$$xmlWHITESPACENODE,1:$$$xmlTEXTNODE)
}

Method NodeDataGet() As %String [ Internal ]
{
    quit $get(..Document.%Tree(..NodeId,"text"),..LocalName)
}

Method LocalNameGet() As %String [ Internal ]
{
    quit ..Document.%LocalName(..NodeId)
}

Method QNameGet() As %String [ Internal ]
{
    quit $get(..Document.%Tree(..NodeId,"name"))
}

Method NamespaceGet() As %String [ Internal ]
{
    quit ..Document.%Namespace(..NodeId)
}

/// Gives an element's text, and tells whether that is all it has.
Method GetText(ByRef text As %String) As %Boolean
{
    set text = ..Document.%Text(..NodeId)
    quit ..Document.%Elements(..NodeId)=""
}

/// Whether there is anything inside it.
Method HasChildNodes(skipWhitespace As %Boolean = 0) As %Boolean
{
    quit ..Document.GetNode(..NodeId).MoveToFirstChild(skipWhitespace)
}

/// Like the other moves, this tells whether there was anywhere to go.
Method MoveToParent() As %Boolean
{
    set parent = ..Document.%Tree(..NodeId,"parent")
    if parent set ..NodeId = parent
    quit parent>0
}

/// Goes to the first node inside this one.
Method MoveToFirstChild(skipWhitespace As %Boolean = 0) As %Boolean
{
    quit ..MoveAmong(..NodeId,"",1,skipWhitespace)
}

/// Goes to the last.
Method MoveToLastChild(skipWhitespace As %Boolean = 0) As %Boolean
{
    quit ..MoveAmong(..NodeId,"",-1,skipWhitespace)
}

/// Goes to the node after this one.
Method MoveToNextSibling(skipWhitespace As %Boolean = 0) As %Boolean
{
    quit ..MoveAmong(..Document.%Tree(..NodeId,"parent"),..NodeId,1,skipWhitespace)
}

/// Goes to the one before.
Method MoveToPreviousSibling(skipWhitespace As %Boolean = 0) As %Boolean
{
    quit ..MoveAmong(..Document.%Tree(..NodeId,"parent"),..NodeId,-1,skipWhitespace)
}

Method MoveAmong(parent As %Integer, child As %String, direction As %Integer, skipWhitespace As %Boolean) As %Boolean [ Private ]
{
    do {
        set child = $order(..Document.%Tree(parent,"child",child),direction)
        if child="" return 0
    } while skipWhitespace && (..Document.GetNode(child).NodeType=$$$xmlWHITESPACENODE)
    set ..NodeId = child
    quit 1
}

/// Whether the element has an attribute.
Method AttributeDefined(attributeName As %String) As %Boolean
{
    quit (attributeName'="") && $data(..Document.%Tree(..NodeId,"attribute",attributeName))
}

/// Empty if it has no such one.
Method GetAttributeValue(attributeName As %String) As %String
{
    quit ..Document.%Attribute(..NodeId,attributeName)
}

/// Attributes come in the order of their names.
Method FirstAttributeName() As %String
{
    quit ..NextAttributeName("")
}

/// Empty after the last.
Method NextAttributeName(attributeName As %String) As %String
{
    quit ..Document.%NextAttribute(..NodeId,attributeName)
}

}
