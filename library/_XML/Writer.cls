/// Writes a document to the current device, a string, a stream or a file. An element's namespace is made the default one.
Class %XML.Writer Extends %RegisteredObject
{

/// Only <code>literal</code> is supported.
Property Format As %String [ InitialExpression = "literal" ];

/// What the declaration says. It is UTF-16 for a string or a stream of characters, and otherwise UTF-8.
Property Charset As %String;

/// Whether each element starts a line.
Property Indent As %Boolean [ InitialExpression = 0 ];

/// What a line starts with, for each element that it is in.
Property IndentChars As %String [ InitialExpression = "  " ];

/// Whether the document starts with its first element.
Property NoXMLDeclaration As %Boolean;

/// Whether an object has only the properties of its XMLSUMMARY.
Property Summary As %Boolean [ InitialExpression = 0 ];

/// That of an object whose class has no NAMESPACE.
Property DefaultNamespace As %String;

/// Where the text goes; empty for the current device.
Property Stream As %Stream.Object [ Private ];

/// <code>start</code> before the document, <code>tag</code> in a tag that may get more attributes, <code>text</code>
/// after text, and <code>markup</code> after anything else.
Property State As %String [ InitialExpression = "start", Private ];

/// The depth, and under each depth the name of the open element and its namespace.
Property Open [ MultiDimensional, Private ];

/// Has the document go to the current device, as it does at first.
Method OutputToDevice() As %Status
{
    set ..Stream = ""
    quit $$$OK
}

/// Has it kept for <method>GetXMLString</method>.
Method OutputToString() As %Status
{
    set ..Stream = ##class(%Stream.TmpCharacter).%New()
    quit $$$OK
}

/// Has it go to a stream, which is made if there is none.
Method OutputToStream(ByRef export As %Stream.Object) As %Status
{
    if '$isobject($get(export)) set export = ##class(%Stream.TmpBinary).%New()
    set ..Stream = export
    quit $$$OK
}

/// Has it go to a file, which is replaced when the document ends.
Method OutputToFile(filename As %String) As %Status
{
    set ..Stream = ##class(%Stream.FileBinary).%New()
    quit ..Stream.LinkToFile(filename)
}

/// What has been written since <method>OutputToString</method>.
Method GetXMLString(ByRef status As %Status) As %String
{
    set status = $$$OK
    if $isobject(..Stream) quit ##class(%Compiler.Dictionary.Entry).%Contents(..Stream)
    set status = $$$ERROR($$$GeneralError,"the XML has not been kept in a string")
    quit ""
}

/// Makes it ready for another document, on the current device.
Method Reset() As %Status
{
    kill i%Open
    set ..State = "start"
    quit ..OutputToDevice()
}

/// Writes the declaration. The first thing that is written does so too.
Method StartDocument(allowForest As %Boolean = 0) As %Status
{
    if ..State'="start" quit $$$OK
    if ",,literal,"'[(","_$zconvert(..Format,"L")_",") do ##class(%Core.System).Refuse("XML in the format "_..Format)
    set ..State = "markup", charset = ..Charset, isOfCharacters = $isobject(..Stream) && ..Stream.IsCharacter()
    if charset="" set charset = $select(isOfCharacters:"UTF-16",1:"UTF-8")
    if 'isOfCharacters && ($zconvert(charset,"U")'="UTF-8") do ##class(%Core.System).Refuse("writing XML as "_charset)
    if ..NoXMLDeclaration quit $$$OK
    $$$QuitOnError(..Put("<?xml version=""1.0"" encoding="""_charset_"""?>"))
    quit ..NewLine()
}

/// Ends any elements that are open, and saves a file.
Method EndDocument() As %Status
{
    while $get(i%Open) {
        $$$ReturnOnError(..EndElement())
    }
    if $isobject(..Stream) && ..Stream.%Extends("%Stream.FileBinary") quit ..Stream.%Save()
    quit $$$OK
}

/// A whole document, of one object.
Method RootObject(object As %XML.Adaptor, tag As %String = "", namespace As %String = "") As %Status
{
    $$$QuitOnError(..Object(object,tag,namespace))
    quit ..EndDocument()
}

/// Starts the outermost element.
Method RootElement(root As %String, namespace As %String = "") As %Status
{
    quit ..Element(root,namespace)
}

/// Ends it, and the document.
Method EndRootElement() As %Status
{
    quit ..EndDocument()
}

/// An object as an element, which by default has the name of its class.
Method Object(objectArg As %XML.Adaptor, tag As %String = "", namespace As %String = "") As %Status
{
    quit ..%Export(objectArg,tag,namespace,1)
}

Method %Export(object As %XML.Adaptor, tag As %String, namespace As %String, hasNamespaces As %Boolean) As %Status [ Internal ]
{
    try {
        do ##class(%XML.Exporter).%New($this,hasNamespaces).Export(object,tag,namespace)
    } catch exception {
        return exception.AsStatus()
    }
    quit $$$OK
}

/// Starts an element. Without a namespace it is in that of the element around it.
Method Element(tag As %String, namespace As %String = "") As %Status
{
    $$$QuitOnError(..StartMarkup())
    set outer = $get(i%Open(+$get(i%Open),"namespace")), depth = $increment(i%Open)
    if namespace="" set namespace = outer
    set i%Open(depth) = tag, i%Open(depth,"namespace") = namespace, ..State = "tag"
    $$$QuitOnError(..Put("<"_tag))
    if namespace=outer quit $$$OK
    quit ..WriteAttribute("xmlns",namespace)
}

/// Gives the element that has just been started an attribute.
Method WriteAttribute(name As %String, value As %String = "") As %Status
{
    if ..State'="tag" quit $$$ERROR($$$GeneralError,"an attribute must come just after the start of its element")
    set value = $replace(..Escaped(value),"""","&quot;")
    for code = 9,10 set value = $replace(value,$char(code),"&#x"_$zhex(code)_";")
    quit ..Put(" "_name_"="""_value_"""")
}

/// Ends the innermost element.
Method EndElement() As %Status
{
    set depth = +$get(i%Open)
    if 'depth quit $$$ERROR($$$GeneralError,"no element is open")
    set ending = $select(..State="tag":"/>",1:"</"_i%Open(depth)_">"), i%Open = depth-1
    if ..State="markup" $$$QuitOnError(..StartLine())
    set ..State = "markup"
    $$$QuitOnError(..Put(ending))
    if ..Indent && (depth=1) quit ..NewLine()
    quit $$$OK
}

/// Text as it is.
Method Write(text As %String) As %Status
{
    $$$QuitOnError(..StartContent())
    if text'="" set ..State = "text"
    quit ..Put(text)
}

/// Text, with entities for what would be markup.
Method WriteChars(text As %String) As %Status
{
    quit ..Write(..Escaped(text))
}

/// Text in a CDATA section.
Method WriteCData(text As %String) As %Status
{
    quit ..Write("<![CDATA["_$replace(text,"]]>","]]]]><![CDATA[>")_"]]>")
}

/// Bytes as text.
Method WriteBase64(binary As %Binary) As %Status
{
    quit ..Write($system.Encryption.Base64Encode(binary,1))
}

/// A comment.
Method WriteComment(text As %String) As %Status
{
    quit ..Markup("<!--"_text_"-->")
}

/// A processing instruction.
Method WriteProcessingInstruction(name As %String, text As %String = "") As %Status
{
    quit ..Markup("<?"_name_$select(text="":"",1:" "_text)_"?>")
}

Method Markup(markup As %String) As %Status [ Private ]
{
    $$$QuitOnError(..StartMarkup())
    set ..State = "markup"
    $$$QuitOnError(..Put(markup))
    quit $select($get(i%Open):$$$OK,1:..NewLine())
}

ClassMethod Escaped(text As %String) As %String [ Private ]
{
    quit $replace($replace($replace($replace(text,"&","&amp;"),"<","&lt;"),">","&gt;"),$char(13),"&#xD;")
}

Method StartContent() As %Status [ Private ]
{
    if ..State'="tag" quit ..StartDocument()
    set ..State = "text"
    quit ..Put(">")
}

/// Markup that follows text stays on its line, since white space there would be more text.
Method StartMarkup() As %Status [ Private ]
{
    set startsLine = (..State'="text") && $get(i%Open)
    $$$QuitOnError(..StartContent())
    quit $select(startsLine:..StartLine(),1:$$$OK)
}

Method StartLine() As %Status [ Private ]
{
    if '..Indent quit $$$OK
    $$$QuitOnError(..NewLine())
    quit ..Put($replace($justify("",i%Open)," ",..IndentChars))
}

Method NewLine() As %Status [ Private ]
{
    if $isobject(..Stream) quit ..Put($char(13,10))
    write !
    quit $$$OK
}

Method Put(text As %String) As %Status [ Private ]
{
    if $isobject(..Stream) quit ..Stream.Write($select(..Stream.IsCharacter():text,1:$zconvert(text,"O","UTF8")))
    write text
    quit $$$OK
}

}
