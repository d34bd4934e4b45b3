/// Where a class's properties are stored: as its Storage blocks say and, for the rest, as IRIS would choose.
///
/// Between an object and its nodes stands a <em>row</em>: an array with each stored value under its property's name.
/// A collection that has a node for each element has them under their keys there too.
Class %Storage.Layout Extends %RegisteredObject [ Abstract ]
{

Property Class As %String;

/// The class and its first superclasses, as far as they are stored: the most distant first.
Property Chain As %List;

/// A <class>%Storage.Field</class> for each property, by name.
Property Fields [ MultiDimensional ];

/// The stored properties that are plain values, and the fields of the others.
Property Literals As %List;

Property Others [ MultiDimensional ];

/// By number from 1: a list of the node's subscript, structure and attribute. Under that, by position, the properties in it.
Property Nodes [ MultiDimensional ];

/// The number of each node by its name.
Property NodeNumbers [ MultiDimensional, Private ];

/// The properties that have a place; and for one in a list, the node's number and its position.
Property Placed [ MultiDimensional, Private ];

Property StreamLocation As %String;

Property Callbacks [ MultiDimensional, Private ];

Method Start(class As %String) [ Private ]
{
    set ..Class = class, (i%Nodes,i%Others) = 0
    while (class'="") && '$listfind($listbuild("%Library.Persistent","%Library.SerialObject","%Library.SwizzleObject"),class) {
        set ..Chain = $listbuild(class)_..Chain, class = $listget(##class(%Core.Class).Supers(class))
    }
    if class="" do ..Refuse("its first superclass is neither persistent nor serial")
    if $parameter(..Class,"STORAGEDEFAULT")="columnar" do ..Refuse("columnar storage is not supported")
    set names = ##class(%Core.Class).Members(..Class,"Property"), pointer = 0
    while $listnext(names,pointer,name) {
        set field = ##class(%Storage.Field).For($this,name), i%Fields(name) = field
        if $classname(field)'="%Storage.Field" {
            set i%Others($increment(i%Others)) = field
        } elseif field.IsStored {
            set ..Literals = ..Literals_$listbuild(name)
        }
    }
}

Method Refuse(reason As %String)
{
    do ##class(%Core.Storage).Refuse(..Class_" cannot be stored: "_reason)
}

/// Whether the class has a callback.
Method Has(callback As %String) As %Boolean
{
    if '$data(i%Callbacks(callback),has) set (has,i%Callbacks(callback)) = ##class(%Core.Object).Implements(..Class,callback)
    quit has
}

/// Reads the Storage block that a class of the chain has itself, if any, and adds its nodes.
Method ReadBlock(class As %String, Output block) [ Private ]
{
    kill block
    set name = ##class(%Core.Class).ClassKeyword(class,"StorageStrategy")
    if name="" set name = "Default"
    quit:##class(%Core.Class).Origin(class,"Storage",name)'=class
    do ##class(%Core.Storage).Read(##class(%Core.Class).Body(class,"Storage",name),.block)
    set type = $replace($get(block("Type")),"%Library.","%")
    if '$listfind($listbuild("","%Storage.Persistent","%Storage.Serial","%CacheStorage","%CacheSerialState"),type) {
        do ..Refuse(type_" is not supported")
    }
    set name = ""
    for {
        set name = $order(block("Data",name))
        quit:name=""
        set structure = $get(block("Data",name,"Structure"),"listnode"), attribute = $get(block("Data",name,"Attribute"))
        if '$listfind($listbuild("listnode","node","subnode"),structure) do ..Refuse("the structure "_structure_" is not supported")
        set node = ..AddNode(name,$get(block("Data",name,"Subscript")),structure,attribute), position = ""
        for {
            set position = $order(block("Data",name,"Value",position))
            quit:position=""
            do ..Place(node,position,$get(block("Data",name,"Value",position,"Value")))
        }
    }
}

/// The number of a node, which is added unless there is one of that name.
Method AddNode(name As %String, subscript As %String, structure As %String = "listnode", attribute As %String = "") As %Integer [ Private ]
{
    if $data(i%NodeNumbers(name),node) quit node
    set node = $increment(i%Nodes), i%NodeNumbers(name) = node, i%Nodes(node) = $listbuild(subscript,structure,attribute)
    if attribute'="" set i%Placed(attribute) = ""
    if structure="subnode", $data(i%Fields(attribute),field), field.Collection'="" set field.HasSubnodes = 1
    quit node
}

Method Place(node As %Integer, position As %Integer, property As %String) [ Private ]
{
    if property'="" set i%Nodes(node,position) = property, i%Placed(property) = $listbuild(node,position)
}

/// The stored properties of a class of the chain that have no place yet.
Method Unplaced(class As %String) As %List [ Private ]
{
    set names = ##class(%Core.Class).Members(class,"Property"), pointer = 0, unplaced = ""
    while $listnext(names,pointer,name) {
        if i%Fields(name).IsStored && '$data(i%Placed(name)) set unplaced = unplaced_$listbuild(name)
    }
    quit unplaced
}

Method Append(node As %Integer, property As %String) [ Private ]
{
    do ..Place(node,$order(i%Nodes(node,""),-1)+1,property)
}

/// Makes a row of an object whose last one was <var>saved</var>. With a <var>saveSet</var>, streams are saved and
/// new objects given IDs; without one nothing changes, and what is unsaved stands there as its reference.
Method Capture(object As %SwizzleObject, Output row, ByRef saved, saveSet As %Storage.SaveSet)
{
    kill row
    set names = i%Literals, pointer = 0, row = ""
    while $listnext(names,pointer,name) {
        set value = ##class(%Core.Object).ReadStorage(object,name), row(name) = $select($isobject(value):"",1:value)
    }
    for index = 1:1:i%Others {
        set field = i%Others(index)
        if field.IsStored do field.Capture(object,.row,.saved,saveSet)
    }
}

/// Gives an object the values of a row, and has it remember them as what is saved.
Method Restore(object As %SwizzleObject, ByRef row)
{
    set names = i%Literals, pointer = 0, saved = ""
    while $listnext(names,pointer,name) {
        set value = $get(row(name)), saved(name) = value
        do ##class(%Core.Object).WriteStorage(object,name,value)
    }
    for index = 1:1:i%Others {
        set field = i%Others(index)
        do field.Restore(object,.row)
        if field.IsStored set saved(field.Name) = "" merge saved(field.Name) = row(field.Name)
    }
    do ##class(%Core.Object).WriteStorage(object,"%%Row",.saved)
}

ClassMethod Differ(ByRef row, ByRef other) As %Boolean
{
    set name = ""
    for {
        set next = $order(other(name),1,otherValue), name = $order(row(name),1,value)
        if name'=next return 1
        if name="" return 0
        if value'=otherValue return 1
        continue:($data(row(name))<10)&&($data(other(name))<10)
        set key = ""
        do {
            set next = $order(other(name,key),1,otherValue), key = $order(row(name,key),1,value)
            if (key'=next) || (value'=otherValue) return 1
        } while key'=""
    }
}

/// The list that a node has for a row.
Method Pack(node As %Integer, ByRef row) As %List
{
    set list = ""
    for position = 1:1:$order(i%Nodes(node,""),-1) {
        if $data(i%Nodes(node,position),name) && $data(row(name),value) {
            set list = list_$listbuild(value)
        } else {
            set list = list_$listbuild()
        }
    }
    quit list
}

Method Unpack(node As %Integer, list As %List, ByRef row)
{
    set pointer = 0, position = 0
    while $listnext(list,pointer,value) {
        if $data(i%Nodes(node,$increment(position)),name) set row(name) = $get(value)
    }
}

/// Gives a new object the serial objects that it has not been asked for, since IRIS stores those with all their places.
Method MakeSerials(object As %SwizzleObject)
{
    for index = 1:1:i%Others {
        set field = i%Others(index)
        if $classname(field)="%Storage.Field.Serial" do $method(object,field.Name_"Get")
    }
}

/// Adds to a save set the objects in memory that one refers to.
Method Reach(object As %SwizzleObject, saveSet As %Storage.SaveSet, owner As %Integer)
{
    for index = 1:1:i%Others {
        set field = i%Others(index), value = ##class(%Core.Object).ReadStorage(object,field.Name)
        if $isobject(value) do field.Reach(value,saveSet,owner)
    }
}

/// Adds the OIDs of a row's streams to <var>oids</var>, as subscripts.
Method ListStreams(ByRef row, ByRef oids)
{
    for index = 1:1:i%Others {
        set field = i%Others(index)
        if field.IsStored && field.HasStreams() do field.ListStreams(.row,.oids)
    }
}

}
