/// Makes the object that an element stands for, in the literal format. It throws what it finds wrong.
Class %XML.Importer Extends %XML.Projection
{

Property Document As %XML.Document [ Private ];

Property CheckRequired As %Boolean [ Private ];

Method %OnNew(document As %XML.Document, checkRequired As %Boolean) As %Status [ Private ]
{
    set ..Document = document, ..CheckRequired = checkRequired
    quit $$$OK
}

/// An instance of a class that extends <class>%XML.Adaptor</class>.
Method Object(class As %String, id As %Integer) As %RegisteredObject
{
    do ..RequireEnabled(class)
    set object = $classmethod(class,"XMLNew",..Document,id), class = $classname(object), name = "", pointer = 0
    do ..Layout(class,.attributes,.elements,.content,.required)
    for {
        set name = ..Document.%NextAttribute(id,name)
        quit:name=""
        if $data(attributes(name),property) {
            set $property(object,property) = ..Literal(class,property,..Document.%Attribute(id,name),name)
            kill required(property)
        } elseif (name'[":") && '$parameter(class,"XMLIGNOREINVALIDATTRIBUTE") {
            $$$ThrowStatus($$$ERROR($$$XMLImportBadTag,name))
        }
    }
    if $data(content) set $property(object,content) = ..Value(class,content,id) kill required(content)
    set children = ..Document.%Elements(id)
    while $listnext(children,pointer,child) {
        if $data(elements(..Document.%LocalName(child)),property) {
            do ..Take(object,property,child)
            kill required(property)
        } elseif '$parameter(class,"XMLIGNOREINVALIDTAG") {
            $$$ThrowStatus($$$ERROR($$$XMLImportBadTag,..Document.%LocalName(child)))
        }
    }
    if ..CheckRequired && $data(required) $$$ThrowStatus($$$ERROR($$$XMLImportRequiredTag,$order(required(""))))
    quit object
}

/// The properties by the names of their attributes and elements; the one that has the text; and those that are required.
ClassMethod Layout(class As %String, Output attributes, Output elements, Output content, Output required) [ Private ]
{
    set properties = ##class(%Core.Class).Members(class,"Property"), pointer = 0
    while $listnext(properties,pointer,property) {
        continue:'..IsProjected(class,property,"out")||..Keyword(class,property,"Calculated")
        set projection = ..Parameter(class,property,"XMLPROJECTION","L"), name = ..Name(class,property)
        if projection="attribute" {
            set attributes(name) = property
        } elseif projection="content" {
            set content = property
        } else {
            set elements(name) = property
        }
        if ..Keyword(class,property,"Required") set required(property) = ""
    }
}

/// An element has a property's value; or a collection's values, or with XMLPROJECTION = "element" one of them.
Method Take(object As %RegisteredObject, property As %String, id As %Integer) [ Private ]
{
    set class = $classname(object), collection = ..Collection(class,property), pointer = 0
    if collection="" set $property(object,property) = ..Value(class,property,id) quit
    set items = $select(..Parameter(class,property,"XMLPROJECTION","L")="element":$listbuild(id),1:..Document.%Elements(id))
    set key = ..KeyName(class,property)
    while $listnext(items,pointer,item) {
        if collection="list" {
            $$$ThrowOnError($property(object,property).Insert(..Value(class,property,item)))
        } else {
            $$$ThrowOnError($property(object,property).SetAt(..Value(class,property,item),..Document.%Attribute(item,key)))
        }
    }
}

Method Value(class As %String, property As %String, id As %Integer) As %String [ Private ]
{
    if ..Document.%Attribute(id,"xsi:nil")="true" quit ""
    set type = ##class(%Core.Class).Type(class,"Property",property), kind = ##class(%Core.Class).ClassType(type)
    set text = ..Document.%Text(id)
    if kind="datatype" quit ..Literal(class,property,text,..Document.%LocalName(id))
    if kind'="stream" quit ..Object(type,id)
    set stream = $classmethod(type,"%New")
    $$$ThrowOnError(stream.Write($select(stream.IsCharacter():text,1:$system.Encryption.Base64Decode(text))))
    quit stream
}

/// An empty string that is there is <code>$CHAR(0)</code>, unless the class has XMLIGNORENULL.
ClassMethod Literal(class As %String, property As %String, text As %String, name As %String) As %String [ Private ]
{
    set isString = '##class(%Core.Compiler).HasMethod(class,property_"XSDToLogical")
    if text="" quit $select(isString&&($parameter(class,"XMLIGNORENULL")=0):$char(0),1:"")
    set value = $select(isString:text,1:$classmethod(class,property_"XSDToLogical",$zstrip(text,"<>WC")))
    if (value'="") && '##class(%Core.Compiler).HasMethod(class,property_"IsValid") quit value
    if (value="") || '$classmethod(class,property_"IsValid",value) $$$ThrowStatus($$$ERROR($$$XMLImportInvalid,name,text))
    quit value
}

}
