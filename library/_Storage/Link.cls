/// That some properties of one class must have the key of a row of another: a foreign key, or a relationship's one side.
Class %Storage.Link Extends %RegisteredObject
{

Property Name As %String;

/// The class that refers, and its properties.
Property Class As %String;

Property Properties As %List;

/// The class that is referred to, and its unique index; empty for its ID.
Property Target As %String;

Property Key As %String;

/// <code>noaction</code>, <code>cascade</code>, <code>setnull</code> or <code>setdefault</code>.
Property OnDelete As %String;

Property OnUpdate As %String [ InitialExpression = "noaction" ];

Property IsRelationship As %Boolean [ InitialExpression = 0 ];

Property IsParent As %Boolean [ InitialExpression = 0 ];

/// Of the property whose cardinality is one or parent.
ClassMethod OfRelationship(class As %String, property As %String) As %Storage.Link
{
    set link = ..%New(), link.Class = class, link.Properties = $listbuild(property), link.IsRelationship = 1
    set link.Name = class_"."_property, link.Target = ##class(%Core.Class).Type(class,"Property",property)
    set link.IsParent = (##class(%Storage.Field).Cardinality(class,property)="parent")
    set link.OnDelete = $zconvert(##class(%Core.Class).Keyword(class,"Property",property,"OnDelete",$select(link.IsParent:"cascade",1:"noaction")),"L")
    quit link
}

ClassMethod OfForeignKey(class As %String, name As %String) As %Storage.Link
{
    set link = ..%New(), link.Class = class, link.Name = name, origin = ##class(%Core.Class).Origin(class,"ForeignKey",name)
    for keyword = "Properties","ReferencedClass","ReferencedKey","OnDelete","OnUpdate" {
        set given(keyword) = $zstrip(##class(%Core.Class).Keyword(class,"ForeignKey",name,keyword),"*W","""")
    }
    set link.Properties = $listfromstring(given("Properties")), link.Target = ##class(%Core.Class).FullName(given("ReferencedClass"),origin)
    set key = given("ReferencedKey")
    if (key'="") && (##class(%Core.Class).Origin(link.Target,"Index",key)'="") && '##class(%Core.Class).Keyword(link.Target,"Index",key,"IdKey") set link.Key = key
    set link.OnDelete = $select(given("OnDelete")="":"noaction",1:$zconvert(given("OnDelete"),"L"))
    if given("OnUpdate")'="" set link.OnUpdate = $zconvert(given("OnUpdate"),"L")
    quit link
}

/// Those who refer to a row share this lock, and whoever deletes it or changes its key has it alone.
ClassMethod LockName(extent As %Storage.Extent, id As %String) As %String
{
    quit $name(%referenced(extent.Root,id))
}

/// The values in a row that refers; empty if any of them is.
Method ValuesIn(ByRef row) As %List
{
    set values = "", pointer = 0, extent = $parameter(..Class,"%LAYOUT")
    while $listnext(..Properties,pointer,name) {
        set value = $get(row(name))
        if extent.Fields(name).StoresOids() set value = $listget(value)
        if value="" return ""
        set values = values_$listbuild(value_"")
    }
    quit values
}

/// The key of a row that is referred to.
Method KeyOf(id As %String, ByRef row) As %List
{
    if ..Key="" quit $select($listlength(..Properties)=1:$listbuild(id_""),1:$listfromstring(id,"||"))
    set extent = $parameter(..Target,"%LAYOUT"), index = extent.IndexNamed(..Key), values = ""
    for part = 1:1:index.Parts {
        set value = index.ValueAt(extent,.row,$list(index.Parts(part)))
        if value="" return ""
        set values = values_$listbuild(value_"")
    }
    quit values
}

Method TargetId(extent As %Storage.Extent, values As %List) As %String [ Private ]
{
    if ..Key="" set id = $listtostring(values,"||") quit $select(extent.ClassOf(id)="":"",1:id)
    do extent.IndexNamed(..Key).Search(extent,values,.ids,1)
    quit $get(ids(1))
}

/// Throws unless what a row refers to exists, and keeps that from being deleted until the transaction ends.
Method Check(saveSet As %Storage.SaveSet, ByRef old, ByRef new)
{
    set values = ..ValuesIn(.new)
    quit:(values="")||(values=..ValuesIn(.old))
    set extent = $parameter(..Target,"%LAYOUT")
    quit:(..Key="")&&saveSet.HasGiven(extent,$listtostring(values,"||"))
    set id = ..TargetId(extent,values)
    if id'="" do extent.Hold(..LockName(extent,id),"S")
    quit:(id'="")&&(id=..TargetId(extent,values))
    if ..IsRelationship $$$ThrowStatus($$$ERROR($$$ReferencedObjectDoesNotExist,..Name))
    $$$ThrowStatus($$$ERROR($$$FKEYConstraintFailed,..Name,$select($data(old):"UPDATE",1:"INSERT")))
}

/// Does what is asked for the rows that have a key which is going; in an update, <var>newKey</var> takes its place.
Method Release(transaction As %Storage.Transaction, event As %String, key As %List, newKey As %List = "")
{
    quit:key=""
    set extent = $parameter(..Class,"%LAYOUT"), action = $select(event="DELETE":..OnDelete,1:..OnUpdate)
    do extent.Search(..Properties,key,.ids)
    for index = 1:1:ids {
        set id = ids(index)
        continue:(event="DELETE")&&$data(transaction.Doomed(extent.Root,id))
        if (action="noaction") && ..IsRelationship $$$ThrowStatus($$$ERROR($$$RelationshipRestrictDelete,..Name))
        if action="noaction" $$$ThrowStatus($$$ERROR($$$FKEYReferentialActionFailedNoAction,..Name,..Target,event,$select(..Key="":"IDKEY",1:..Key)))
        if (action="cascade") && (event="DELETE") {
            do transaction.Remove(extent,id)
        } else {
            do transaction.Check(..Redirect(extent,id,action,newKey))
        }
    }
}

/// Saves a row with other values. An instance that is in memory is left as it is, with whatever changes it has.
Method Redirect(extent As %Storage.Extent, id As %String, action As %String, values As %List) As %Status [ Private ]
{
    set extent = $parameter(extent.ClassOf(id),"%LAYOUT")
    do extent.Hold(extent.Node(id))
    if 'extent.Read(id,.row) quit $$$OK
    set object = ##class(%Core.Storage).Blank(extent.Class), object."%%Id" = id
    do extent.Restore(object,.row)
    if action="setdefault" set model = ##class(%Core.Object).Allocate(extent.Class)
    for position = 1:1:$listlength(..Properties) {
        set name = $list(..Properties,position), value = $select(action="cascade":$listget(values,position),1:"")
        if action="setdefault" set value = ##class(%Core.Object).ReadStorage(model,name)
        do ##class(%Core.Object).WriteStorage(object,name,value)
    }
    quit object.%Save(0)
}

}
