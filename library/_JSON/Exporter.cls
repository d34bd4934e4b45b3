/// One export of <class>%JSON.Adaptor</class>'s. The text is gathered in a variable, and passed on as it grows.
Class %JSON.Exporter Extends %JSON.Mapping
{

/// How much is gathered before it goes to a stream or the device. Base 64 needs a multiple of three.
Parameter CHUNK = 12000;

/// A stream, or <code>device</code>; or empty if the text is to be kept whole.
Property Target [ Private ];

Method %OnNew(target) As %Status [ Private ]
{
    set i%Target = target
    quit 1
}

/// Writes an object. With no target, the result is in <var>text</var>.
Method Export(object As %RegisteredObject, mapping As %String, Output text As %String) As %Status
{
    set text = ""
    try {
        do ..Object(.text,object,mapping), ..PassOn(.text,0)
    } catch error {
        set text = ""
        if error.Name="<MAXSTRING>" return $$$ERROR($$$JSONMaxString,$select(mapping="":"class base",1:mapping))
        return error.AsStatus()
    }
    quit 1
}

Method PassOn(ByRef text As %String, least As %Integer = {..#CHUNK}) [ Private ]
{
    if (i%Target="") || ($length(text)<least) quit
    if $isobject(i%Target) {
        $$$ThrowOnError(i%Target.Write(text))
    } else {
        write text
    }
    set text = ""
}

Method Object(ByRef text As %String, object As %RegisteredObject, mapping As %String) [ Private ]
{
    set fields = ..PlanOf(object,mapping).fields, comma = "", text = text_"{"
    for index = 0:1:fields.%Size()-1 {
        set field = fields.%Get(index)
        continue:'field.isWritten
        set value = $property(object,field.property)
        continue:..IsAbsent(field,value)&&'field.hasNull&&'(field.ignoresNull&&(field.shape=""))
        set text = text_comma_..Quoted(field.name)_":", comma = ","
        if field.shape="" {
            do ..Value(.text,field,value)
        } else {
            do ..Collection(.text,field,value)
        }
    }
    set text = text_"}"
}

ClassMethod IsAbsent(field As %DynamicObject, value) As %Boolean [ Private ]
{
    if value="" quit 1
    if field.shape'="" quit value.Count()=0
    quit (field.kind="stream") && value.IsNull()
}

Method Collection(ByRef text As %String, field As %DynamicObject, items) [ Private ]
{
    set isList = field.shape="list", text = text_$select(isList:"[",1:"{"), (comma,key) = ""
    while $isobject(items) {
        set value = items.GetNext(.key)
        quit:key=""
        set text = text_comma_$select(isList:"",1:..Quoted(key)_":"), comma = ","
        do ..Value(.text,field,value)
    }
    set text = text_$select(isList:"]",1:"}")
}

Method Value(ByRef text As %String, field As %DynamicObject, value) [ Private ]
{
    set kind = field.kind
    if value="" {
        set text = text_$select(field.ignoresNull:"""""",1:"null")
    } elseif kind="stream" {
        do ..Stream(.text,value,field.isBinary)
    } elseif kind="dynamic" {
        set text = text_value.%ToJSON()
    } elseif (kind="persistent") && (field.reference'="OBJECT") {
        set text = text_..Reference(value,field.reference)
    } elseif (kind="persistent") || (kind="serial") || (kind="object") {
        do ..Object(.text,value,field.mapping)
    } else {
        set text = text_..Literal(field,value)
    }
    do ..PassOn(.text)
}

ClassMethod Literal(field As %DynamicObject, value) As %String [ Private ]
{
    if field.kind="boolean" quit $select(value:"true",1:"false")
    if (field.kind="string") && (value=$char(0)) quit """"""
    if field.writer'="" set value = $classmethod(field.class,field.writer,value)
    if field.kind="string" quit ..Quoted(value)
    if $match(value,"-?(0|[1-9]\d*)(\.\d+)?([eE][-+]?\d+)?") quit value
    // JSON has no number for these.
    if (value="NaN") || (value="INF") || (value="-INF") quit ..Quoted(value)
    quit ##class(%Core.Datatype).WithLeadingZero(+value)
}

ClassMethod Reference(object As %Persistent, form As %String) As %String [ Private ]
{
    if object.%Id()="" quit "null"
    if form="GUID" quit ..Quoted(object.%GUID(object.%Oid()))
    quit ..Quoted($select(form="OID":$classname(object)_",",1:"")_object.%Id())
}

Method Stream(ByRef text As %String, stream As %Stream.Object, isBinary As %Boolean) [ Private ]
{
    if stream.IsNull() set text = text_"null" quit
    $$$ThrowOnError(stream.Rewind())
    set text = text_""""
    while 'stream.AtEnd {
        set length = ..#CHUNK, chunk = stream.Read(.length,.status)
        $$$ThrowOnError(status)
        set text = text_$select(isBinary:$system.Encryption.Base64Encode(chunk,1),1:$zconvert(chunk,"O","JSON"))
        do ..PassOn(.text)
    }
    set text = text_""""
}

ClassMethod Quoted(value As %String) As %String [ Private ]
{
    quit """"_$zconvert(value,"O","JSON")_""""
}

}
