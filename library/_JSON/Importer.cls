/// One import of <class>%JSON.Adaptor</class>'s. What is wrong with the input is thrown as a status.
Class %JSON.Importer Extends %JSON.Mapping
{

/// A dynamic object or array for a text or a stream. One that is given is given back.
ClassMethod Parse(input) As %DynamicAbstractObject
{
    if $isobject(input) && input.%IsA("%Library.DynamicAbstractObject") quit input
    quit ##class(%DynamicAbstractObject).%FromJSON(input)
}

/// Sets an object's properties from the fields of <var>input</var>.
Method Object(object As %RegisteredObject, input As %DynamicObject, mapping As %String)
{
    set plan = ..PlanOf(object,mapping), members = input.%GetIterator()
    if 'input.%IsA("%Library.DynamicObject") $$$ThrowStatus($$$ERROR($$$JSONImportError,$classname(object),plan.title))
    while 'plan.isLenient && members.%GetNext(.name) {
        if 'plan.names.%IsDefined(name) $$$ThrowStatus($$$ERROR($$$JSONImportBadField,name,plan.title))
    }
    for index = 0:1:plan.fields.%Size()-1 {
        set field = plan.fields.%Get(index), type = input.%GetTypeOf(field.name)
        continue:'field.isRead
        if field.isRequired && ((type="unassigned") || (type="null")) {
            $$$ThrowStatus($$$ERROR($$$JSONImportRequired,field.name,plan.title))
        }
        continue:type="unassigned"
        if '..Property(object,field,input.%Get(field.name),type) {
            $$$ThrowStatus($$$ERROR($$$JSONImportError,field.name,plan.title))
        }
    }
}

/// Whether the value fitted.
Method Property(object As %RegisteredObject, field As %DynamicObject, value, type As %String) As %Boolean [ Private ]
{
    if field.shape="" {
        if '..Convert(object,field,.value,type) quit 0
        set $property(object,field.property) = value
        quit 1
    }
    set isList = field.shape="list", items = $property(object,field.property)
    if (type'="null") && (type'=$select(isList:"array",1:"object")) quit 0
    $$$ThrowOnError(items.Clear())
    if type="null" quit 1
    set members = value.%GetIterator()
    while members.%GetNext(.key,.element,.elementType) {
        if '..Convert(object,field,.element,elementType) return 0
        if '$select(isList:items.Insert(element),1:items.SetAt(element,key)) return 0
    }
    quit 1
}

/// Turns a JSON value into the property's, and tells whether it fitted.
Method Convert(owner As %RegisteredObject, field As %DynamicObject, ByRef value, type As %String) As %Boolean [ Private ]
{
    set kind = field.kind
    if type="null" set value = "" quit 1
    if kind="dynamic" quit $isobject(value) && value.%IsA(field.type)
    if kind="stream" quit (type="string") && ..ToStream(field,.value)
    if (kind="persistent") && (field.reference'="OBJECT") quit '$isobject(value) && ..Open(field,.value)
    if (kind'="persistent") && (kind'="serial") && (kind'="object") quit ..ToLiteral(field,.value,type)
    if type'="object" quit 0
    if '$parameter(field.type,"%JSONENABLED") $$$ThrowStatus($$$ERROR($$$JSONRefNotEnabled,field.type))
    set input = value, value = $classmethod(field.type,"%JSONNew",input,owner)
    if '$isobject(value) quit 0
    do ..Object(value,input,field.mapping)
    quit 1
}

ClassMethod ToLiteral(field As %DynamicObject, ByRef value, type As %String) As %Boolean [ Private ]
{
    if field.kind="double" {
        if (type'="number") && (value'="NaN") && (value'="INF") && (value'="-INF") quit 0
    } elseif type'=field.kind {
        quit 0
    }
    if type="boolean" quit 1
    if value="" {
        if field.isText && 'field.ignoresNull set value = $char(0)
        quit 1
    }
    if field.reader'="" set value = $classmethod(field.class,field.reader,value)
    quit (value'="") && ((field.checker="") || $classmethod(field.class,field.checker,value))
}

ClassMethod ToStream(field As %DynamicObject, ByRef value) As %Boolean [ Private ]
{
    set stream = $classmethod(field.type,"%New")
    $$$ThrowOnError(stream.Write($select(field.isBinary:$system.Encryption.Base64Decode(value),1:value)))
    set value = stream
    quit 1
}

ClassMethod Open(field As %DynamicObject, ByRef value) As %Boolean [ Private ]
{
    if value="" quit 1
    if field.reference="GUID" {
        set oid = ##class(%Library.GUID).%GUIDFind(value)
    } elseif field.reference="OID" {
        set oid = $listbuild($piece(value,",",2,*),$piece(value,","))
    } else {
        set oid = $listbuild(value)
    }
    set value = $classmethod(field.type,"%Open",oid)
    quit $isobject(value)
}

}
