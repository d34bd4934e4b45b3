/// How one property is stored. This is for a plain value, and each other kind has a subclass.
Class %Storage.Field Extends %RegisteredObject
{

Property Class As %String;

Property Name As %String;

/// Of the property, or of its elements.
Property Type As %String;

/// <code>list</code>, <code>array</code> or empty.
Property Collection As %String;

Property IsStored As %Boolean;

ClassMethod For(layout As %Storage.Layout, name As %String) As %Storage.Field
{
    set class = layout.Class, type = ##class(%Core.Class).Type(class,"Property",name), isStored = 1
    for keyword = "Transient","Calculated","MultiDimensional" {
        if ##class(%Core.Class).Keyword(class,"Property",name,keyword) set isStored = 0
    }
    set cardinality = ..Cardinality(class,name), collection = ##class(%Core.Class).Keyword(class,"Property",name,"Collection")
    if (cardinality="many") || (cardinality="children") {
        set field = ##class(%Storage.Field.Many).%New(), isStored = 0
    } elseif 'isStored {
        set field = ..%New()
    } elseif collection'="" {
        set field = ##class(%Storage.Field.Collection).%New(), field.Collection = $zconvert(collection,"L")
        set field.Element = ..OfType(type)
        do field.Element.Start(layout,name,type)
    } else {
        set field = ..OfType(type)
    }
    set field.IsStored = isStored
    do field.Start(layout,name,type)
    if field.Parameter("STORAGEDEFAULT")="columnar" do layout.Refuse("columnar storage is not supported")
    if isStored && $listfind($listbuild("%Library.Counter","%Library.AutoIncrement","%Library.RowVersion"),type) {
        do layout.Refuse("a property of type "_type_" is not supported")
    }
    quit field
}

ClassMethod OfType(type As %String) As %Storage.Field [ Private ]
{
    if '##class(%Core.Class).Exists(type) quit ..%New()
    if $classmethod(type,"%Extends","%Library.Persistent") quit ##class(%Storage.Field.Reference).%New()
    if $classmethod(type,"%Extends","%Library.SerialObject") quit ##class(%Storage.Field.Serial).%New()
    set classType = ##class(%Core.Class).ClassType(type)
    if classType="datatype" quit ..%New()
    if classType="stream" quit ##class(%Storage.Field.Stream).%New()
    if $classmethod(type,"%Extends","%Library.DynamicAbstractObject") quit ##class(%Storage.Field.Dynamic).%New()
    if $classmethod(type,"%Extends","%Collection.Super") quit ##class(%Storage.Field.Collection).%New()
    quit ..%New()
}

/// <code>one</code>, <code>many</code>, <code>parent</code>, <code>children</code>, or empty if it is no relationship.
ClassMethod Cardinality(class As %String, name As %String) As %String
{
    quit $zconvert(##class(%Core.Class).Keyword(class,"Property",name,"Cardinality"),"L")
}

Method Start(layout As %Storage.Layout, name As %String, type As %String)
{
    set ..Class = layout.Class, ..Name = name, ..Type = type
}

Method Keyword(keyword As %String) As %String
{
    quit ##class(%Core.Class).Keyword(..Class,"Property",..Name,keyword)
}

Method Parameter(name As %String) As %String
{
    quit ##class(%Core.Class).TypeParameter(..Class,..Name,name)
}

Method TypeLayout() As %Storage.Layout
{
    quit $parameter(..Type,"%LAYOUT")
}

/// The structure of the node that it gets if no Storage block gives it a place; empty for a place in the class's list.
Method DefaultStructure() As %String
{
    quit ""
}

/// Puts the property in a row, as <method>%Storage.Layout.Capture</method> says.
Method Capture(object As %SwizzleObject, ByRef row, ByRef saved, saveSet As %Storage.SaveSet)
{
    set (value,before) = ##class(%Core.Object).ReadStorage(object,i%Name)
    set row(i%Name) = ..Stored(.value,$get(saved(i%Name)),saveSet)
    if value'=before do ##class(%Core.Object).WriteStorage(object,i%Name,value)
}

/// What is stored for a value, which may be replaced by a copy. <var>saved</var> is what was stored before.
Method Stored(ByRef value, saved As %String, saveSet As %Storage.SaveSet) As %String
{
    quit $select($isobject(value):"",1:value)
}

/// Sets the property from a row. An object stays in its stored form until the property is read.
Method Restore(object As %SwizzleObject, ByRef row)
{
    do ##class(%Core.Object).WriteStorage(object,i%Name,..Loaded($get(row(i%Name))))
}

Method Loaded(stored As %String)
{
    quit stored
}

/// Whether what is stored for an object is an OID, and not just the first item of one.
Method StoresOids() As %Boolean
{
    quit 0
}

Method Reach(value As %RegisteredObject, saveSet As %Storage.SaveSet, owner As %Integer)
{
}

Method HasStreams() As %Boolean
{
    quit 0
}

Method ListStreams(ByRef row, ByRef oids)
{
    if $get(row(i%Name))'="" do ..StreamsIn(row(i%Name),.oids)
}

}
