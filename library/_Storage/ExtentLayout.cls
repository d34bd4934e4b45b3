/// The layout of a persistent class: its globals, its IDs and its indexes. <class>%Storage.Extent</class> works with them.
Class %Storage.ExtentLayout Extends %Storage.Layout [ Abstract ]
{

/// The first class of the chain that has an extent. All from there on share its rows and IDs.
Property Root As %String;

/// What a row of this class has as <code>%%CLASSNAME</code>: the chain after the root, between tildes.
Property Tag As %String;

/// The reference that all rows are under: for a child that is stored in its parent's row, the parent's.
Property Home As %String;

/// The subscripts from there to a row, by number from 1. Each is a constant as code, or has under it the "first" and
/// "last" of the ID's pieces that it is.
Property Steps [ MultiDimensional ];

/// How many pieces an ID has, with <code>||</code> between them.
Property Width As %Integer [ InitialExpression = 0 ];

/// The properties that the ID is made of, a parent first; and the first and last piece of each.
Property KeyProperties As %List;

Property KeyPieces [ MultiDimensional ];

/// The counter that gives an ID its last piece, unless there is an IdKey.
Property IdLocation As %String;

Property HasCounter As %Boolean;

/// The relationship to its parent, if it has one.
Property ParentProperty As %String;

/// A property that has the counter's value.
Property Identity As %String;

Property IndexLocation As %String;

/// Each <class>%Storage.Index</class>, by number from 1.
Property Indexes [ MultiDimensional ];

Property HasBitmaps As %Boolean [ InitialExpression = 0 ];

Property HasUniqueIndex As %Boolean [ InitialExpression = 0 ];

Property HasDSTime As %Boolean;

/// Indexed properties that are computed and not stored.
Property Calculated As %List;

ClassMethod HasExtent(class As %String) As %Boolean
{
    for {
        if (class="") || (class="%Library.Persistent") return 0
        if '..HasNoExtent(class) return 1
        set class = $listget(##class(%Core.Class).Supers(class))
    }
}

/// The keyword is not inherited.
ClassMethod HasNoExtent(class As %String) As %Boolean [ Private ]
{
    set keywords = ##class(%Core.Class).Keywords(class), pointer = 0
    while $listnext(keywords,pointer,keyword) {
        if $zconvert($list(keyword),"L")="noextent" return $list(keyword,2)'=0
    }
    quit 0
}

Method %OnNew(class As %String) As %Status [ Private ]
{
    do ..Start(class)
    for parameter = "ROWLEVELSECURITY","IDENTIFIEDBY","%XCOMPACTANCESTRY","OBJJOURNAL","DSINTERVAL","DSCONDITION" {
        set value = $parameter(class,parameter)
        if (value'="") && (value'=0) do ..Refuse(parameter_" is not supported")
    }
    if ##class(%Core.Class).ClassKeyword(class,"Sharded") do ..Refuse("sharding is not supported")
    if '..HasExtent(class) do ..Refuse("it has no extent")
    set ..HasDSTime = ($zconvert($parameter(class,"DSTIME"),"U")="AUTO")
    do ..FindKey()
    set (i%Steps,i%Indexes,pointer) = 0
    while $listnext(..Chain,pointer,ancestor) {
        do ..ReadBlock(ancestor,.block)
        if ..Root'="" {
            set ..Tag = $select(..Tag="":"~",1:..Tag)_ancestor_"~"
        } else {
            // A class without an extent may name the globals for those below it.
            merge settings = block
            continue:..HasNoExtent(ancestor)
            set ..Root = ancestor
            do ..Locate(.settings)
            set:'$data(block("DefaultData"))&&$data(settings("DefaultData")) block("DefaultData") = settings("DefaultData")
        }
        do ..PlaceTheRest(ancestor,$get(block("DefaultData"))), ..AddIndexes(ancestor,.block)
    }
    quit $$$OK
}

/// The names of the indexes of a class, which come from its first superclasses alone.
Method IndexNames(class As %String) As %List [ Private ]
{
    set names = ##class(%Core.Class).Members(class,"Index"), pointer = 0, own = ""
    while $listnext(names,pointer,name) {
        if $listfind(..Chain,##class(%Core.Class).Origin(class,"Index",name)) set own = own_$listbuild(name)
    }
    quit own
}

/// What the ID is made of is stored only there.
Method FindKey() [ Private ]
{
    set name = "", ..HasCounter = 1
    for {
        set name = $order(i%Fields(name),1,field)
        quit:name=""
        if ##class(%Storage.Field).Cardinality(..Class,name)="parent" set ..ParentProperty = name, ..KeyProperties = $listbuild(name)
        if field.Keyword("Identity") set ..Identity = name, i%Placed(name) = ""
    }
    set names = ..IndexNames(..Class), pointer = 0
    while $listnext(names,pointer,name) {
        continue:'##class(%Core.Class).Keyword(..Class,"Index",name,"IdKey")
        set parts = ##class(%Storage.Index).PartsOf(##class(%Core.Class).Keyword(..Class,"Index",name,"Properties"))
        for position = 1:1:$listlength(parts) {
            set property = $list($list(parts,position))
            if '$data(i%Fields(property)) do ..Refuse("its index "_name_" is on "_property_", which is no property")
            continue:(property=..ParentProperty)||(property=..Identity)
            set ..KeyProperties = ..KeyProperties_$listbuild(property), ..HasCounter = 0
        }
    }
    set pointer = 0
    while $listnext(..KeyProperties,pointer,name) {
        set field = i%Fields(name), width = 1, i%Placed(name) = ""
        if $classname(field)="%Storage.Field.Reference" set width = field.TypeLayout().Width
        set i%KeyPieces(name) = $listbuild(..Width+1,..Width+width), ..Width = ..Width+width
    }
    set ..Width = ..Width+..HasCounter
}

/// The start of the names of a class's globals.
Method Stem(class As %String, ByRef block) As %String [ Private ]
{
    set stem = $get(block("ExtentLocation"),$parameter(class,"DEFAULTGLOBAL"))
    if stem'="" quit $select($extract(stem)="^":"",1:"^")_stem
    if $parameter(class,"USEEXTENTSET") quit ##class(%Storage.Names).Hashed(class)
    quit ##class(%Storage.Names).Standard(class)
}

Method Locate(ByRef block) [ Private ]
{
    set stem = ..Stem(..Root,.block), isSet = $parameter(..Root,"USEEXTENTSET"), dot = $select(isSet:".",1:"")
    set (data,counter) = stem_$select(isSet:".1",1:"D"), parent = ""
    if ..ParentProperty'="" {
        set field = i%Fields(..ParentProperty), parent = field.TypeLayout()
        set children = $$$QUOTE(field.Keyword("Inverse"))
        if 'isSet set data = "{%%PARENT}("_children_")", counter = ##class(%Storage.Names).Standard(parent.Class)_"C("_children_")"
    }
    set data = $get(block("DataLocation"),data), ..IdLocation = $get(block("IdLocation"),counter), ..Home = data
    set ..IndexLocation = $get(block("IndexLocation"),stem_dot_"I"), ..StreamLocation = $get(block("StreamLocation"),stem_dot_"S")
    if parent'="" {
        set isInside = (data["{%%PARENT}")
        if isInside set ..Home = parent.Home
        for index = 1:1:parent.Steps {
            continue:'isInside&&(parent.Steps(index)'="")
            set step = $increment(i%Steps)
            merge i%Steps(step) = parent.Steps(index)
        }
        if isInside && (data["(") set i%Steps($increment(i%Steps)) = $extract($piece(data,"(",2,*),1,*-1)
    }
    set pointer = 0
    while $listnext(..KeyProperties,pointer,name) {
        if name'=..ParentProperty do ..AddStep($list(i%KeyPieces(name),1),$list(i%KeyPieces(name),2))
    }
    if ..HasCounter do ..AddStep(..Width,..Width)
}

Method AddStep(first As %Integer, last As %Integer) [ Private ]
{
    set step = $increment(i%Steps), i%Steps(step) = "", i%Steps(step,"first") = first, i%Steps(step,"last") = last
}

/// Properties that no Storage block mentions go at the end of the class's own node, in the order in which they are declared.
Method PlaceTheRest(class As %String, defaultData As %String) [ Private ]
{
    set short = $piece(class,".",*), subscript = $select(class=..Root:"",1:$$$QUOTE(short))
    if defaultData="" set defaultData = class_"DefaultData"
    if (class=..Root) && '$data(i%Placed("%%CLASSNAME")) do ..Append(..AddNode(defaultData,""),"%%CLASSNAME")
    set names = ..Unplaced(class), pointer = 0
    while $listnext(names,pointer,name) {
        set structure = i%Fields(name).DefaultStructure()
        if structure="" {
            do ..Append(..AddNode(defaultData,subscript),name)
        } else {
            set key = $select(class=..Root:name,1:class_"."_name)
            do ..AddNode(class_":"_name,$$$QUOTE(key),structure,name)
        }
    }
}

/// Those that a class adds, in the order of their names. With any bitmap, each class has a bitmap of its extent.
Method AddIndexes(class As %String, ByRef block) [ Private ]
{
    set names = ..IndexNames(class), pointer = 0, hasExtentIndex = 0
    while $listnext(names,pointer,name) {
        continue:##class(%Core.Class).Keyword(class,"Index",name,"IdKey")||(..IndexNamed(name)'="")
        set index = ##class(%Storage.Index).%New($this,class,name), added(index.Subscript) = index
        if index.IsBitmap set ..HasBitmaps = 1
        if index.IsUnique set ..HasUniqueIndex = 1
        if index.IsExtent set hasExtentIndex = 1
    }
    if ..HasBitmaps && 'hasExtentIndex set index = ##class(%Storage.Index).%New($this,class,""), added(index.Subscript) = index
    set subscript = "", number = 1
    for {
        set subscript = $order(added(subscript),1,index)
        quit:subscript=""
        if $data(block("Index",index.Name,"Location"),location) || $data(block("Index",subscript,"Location"),location) {
            set index.Location = location
        } elseif $parameter(class,"USEEXTENTSET") {
            do { set location = ..Stem(class,.block)_"."_$increment(number) } while ..IsTaken(location,.block)
            set index.Location = location
        } else {
            set index.Location = ##class(%Storage.Names).Below($get(block("IndexLocation"),..IndexLocation),$$$QUOTE(subscript))
        }
        set i%Indexes($increment(i%Indexes)) = index
    }
}

ClassMethod IsTaken(location As %String, ByRef block) As %Boolean [ Private ]
{
    set name = ""
    for {
        set name = $order(block("Index",name))
        if name="" return 0
        if $get(block("Index",name,"Location"))=location return 1
    }
}

Method IndexNamed(name As %String) As %Storage.Index
{
    for index = 1:1:i%Indexes {
        if i%Indexes(index).Name=name return i%Indexes(index)
    }
    quit ""
}

}
