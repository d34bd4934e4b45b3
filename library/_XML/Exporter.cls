/// Has an <class>%XML.Writer</class> write an object, in the literal format. It throws what it finds wrong.
Class %XML.Exporter Extends %XML.Projection
{

Property Writer As %XML.Writer [ Private ];

/// Whether a class's NAMESPACE is heeded.
Property HasNamespaces As %Boolean [ Private ];

/// The objects that are being written, by number.
Property Open [ MultiDimensional, Private ];

Method %OnNew(writer As %XML.Writer, hasNamespaces As %Boolean) As %Status [ Private ]
{
    set ..Writer = writer, ..HasNamespaces = hasNamespaces
    quit $$$OK
}

/// An object as an element of its own.
Method Export(object As %XML.Adaptor, tag As %String, namespace As %String)
{
    set class = $classname(object)
    if tag="" set tag = $parameter(class,"XMLNAME")
    if tag="" set tag = ..TypeName(class)
    if ..HasNamespaces && (namespace="") set namespace = $parameter(class,"NAMESPACE")
    if ..HasNamespaces && (namespace="") set namespace = ..Writer.DefaultNamespace
    $$$ThrowOnError(..Writer.Element(tag,namespace))
    do ..Contents(object,..Writer.Summary)
    $$$ThrowOnError(..Writer.EndElement())
}

ClassMethod TypeName(class As %String) As %String [ Private ]
{
    set name = $parameter(class,"XMLTYPE")
    quit $select(name="":$translate($piece(class,".",*),"%"),1:name)
}

/// Its attributes, and then its elements.
Method Contents(object As %XML.Adaptor, isSummary As %Boolean) [ Private ]
{
    set class = $classname(object)
    do ..RequireEnabled(class)
    if $data(i%Open(+object)) $$$ThrowStatus($$$ERROR($$$GeneralError,"an object of "_class_" holds itself, so it cannot be XML"))
    set i%Open(+object) = "", summary = $select(isSummary:$translate($parameter(class,"XMLSUMMARY")," "),1:"")
    set properties = ##class(%Core.Class).Members(class,"Property"), pointer = 0, others = ""
    while $listnext(properties,pointer,property) {
        continue:'..IsProjected(class,property,"in")
        continue:(summary'="")&&'$listfind($listfromstring(summary),property)
        if ..Parameter(class,property,"XMLPROJECTION","L")'="attribute" {
            set others = others_$listbuild(property)
            continue
        }
        set value = $property(object,property)
        if value'="" $$$ThrowOnError(..Writer.WriteAttribute(..Name(class,property),..Text(class,property,value)))
    }
    set pointer = 0
    while $listnext(others,pointer,property) {
        do ..Property(class,property,$property(object,property))
    }
    if '$parameter(class,"XMLUSEEMPTYELEMENT") $$$ThrowOnError(..Writer.Write(""))
    kill i%Open(+object)
}

Method Property(class As %String, property As %String, value) [ Private ]
{
    set name = ..Name(class,property), projection = ..Parameter(class,property,"XMLPROJECTION","L")
    if ",,element,wrapped,content,"'[(","_projection_",") do ##class(%Core.System).Refuse("XMLPROJECTION = "_projection)
    if ..Collection(class,property)'="" {
        if value.Count() do ..Items(class,property,value,projection'="element")
    } elseif projection="content" {
        if value'="" do ..Value(class,property,value)
    } elseif '..IsEmpty(value) || ..ShowsEmpty(class,property) {
        do ..Element(name,class,property,value)
    }
}

ClassMethod IsEmpty(value) As %Boolean [ Private ]
{
    if $isobject(value) && value.%Extends("%Stream.Object") quit value.Size=0
    quit value=""
}

/// Whether a property that has no value has an element all the same.
ClassMethod ShowsEmpty(class As %String, property As %String) As %Boolean [ Private ]
{
    quit ..IsEmptyString(class,property) || $parameter(class,"XMLNIL") || ..Parameter(class,property,"XMLNIL")
}

/// Whether no value is written as an empty string.
ClassMethod IsEmptyString(class As %String, property As %String) As %Boolean [ Private ]
{
    quit ($parameter(class,"XMLIGNORENULL")=1) && (..Parameter(class,property,"XSDTYPE")="string")
}

Method Items(class As %String, property As %String, items As %Collection.Super, isWrapped As %Boolean) [ Private ]
{
    set name = ..Name(class,property), key = ""
    set keyName = $select(..Collection(class,property)="array":..KeyName(class,property),1:"")
    if isWrapped {
        $$$ThrowOnError(..Writer.Element(name))
        set name = ..ItemName(class,property)
    }
    for {
        set item = items.GetNext(.key)
        quit:key=""
        do ..Element(name,class,property,item,keyName,key)
    }
    if isWrapped $$$ThrowOnError(..Writer.EndElement())
}

ClassMethod ItemName(class As %String, property As %String) As %String [ Private ]
{
    set name = ..Parameter(class,property,"XMLITEMNAME"), type = ##class(%Core.Class).Type(class,"Property",property)
    if name'="" quit name
    if (..Parameter(class,property,"XMLNAME")="") && $parameter(type,"XMLENABLED") quit ..TypeName(type)
    quit ..Name(class,property)_"Item"
}

Method Element(name As %String, class As %String, property As %String, value, keyName As %String = "", key As %String = "") [ Private ]
{
    $$$ThrowOnError(..Writer.Element(name))
    if keyName'="" $$$ThrowOnError(..Writer.WriteAttribute(keyName,key))
    if ..IsEmpty(value) && '..IsEmptyString(class,property) {
        do ..InstanceAttribute("nil","true")
    } else {
        do ..Value(class,property,value)
    }
    $$$ThrowOnError(..Writer.EndElement())
}

Method InstanceAttribute(name As %String, value As %String) [ Private ]
{
    $$$ThrowOnError(..Writer.WriteAttribute("xmlns:xsi","http://www.w3.org/2001/XMLSchema-instance"))
    $$$ThrowOnError(..Writer.WriteAttribute("xsi:"_name,value))
}

Method Value(class As %String, property As %String, value) [ Private ]
{
    if '$isobject(value) {
        do ..Characters(class,property,..Text(class,property,value))
    } elseif value.%Extends("%Stream.Object") {
        set text = ##class(%Compiler.Dictionary.Entry).%Contents(value)
        do ..Characters(class,property,$select(value.IsCharacter():text,1:$system.Encryption.Base64Encode(text,1)))
    } else {
        do ..Reference(class,property,value)
    }
}

Method Reference(class As %String, property As %String, object As %XML.Adaptor) [ Private ]
{
    set form = ..Parameter(class,property,"XMLREFERENCE","U")
    if form="" set form = $zconvert($parameter(object,"XMLDEFAULTREFERENCE"),"U")
    if form="GUID" do ##class(%Core.System).Refuse("XMLREFERENCE = GUID")
    if (form="ID") || (form="OID") {
        $$$ThrowOnError(..Writer.WriteChars($select(form="OID":$classname(object)_",",1:"")_object.%Id()))
        quit
    }
    if $classname(object)'=##class(%Core.Class).Type(class,"Property",property) do ..InstanceAttribute("type",..TypeName($classname(object)))
    do ..Contents(object,form'="COMPLETE")
}

/// Text with markup in it is a CDATA section, unless the property's CONTENT says otherwise.
Method Characters(class As %String, property As %String, text As %String) [ Private ]
{
    if (text="") && $parameter(class,"XMLUSEEMPTYELEMENT") quit
    set content = ..Parameter(class,property,"CONTENT","U")
    if (content="MIXED") || ($translate(text,"<>&")=text) {
        $$$ThrowOnError(..Writer.Write(text))
    } elseif content="ESCAPE" {
        $$$ThrowOnError(..Writer.WriteChars(text))
    } else {
        $$$ThrowOnError(..Writer.WriteCData(text))
    }
}

ClassMethod Text(class As %String, property As %String, value) As %String [ Private ]
{
    if (value="") || (value=$char(0)) quit ""
    if '##class(%Core.Compiler).HasMethod(class,property_"LogicalToXSD") quit value
    quit $classmethod(class,property_"LogicalToXSD",value)
}

}
