/// One index. An entry is a node under the collated values and then the ID; or, in a bitmap, a bit of the node under
/// the values and the number of a chunk.
Class %Storage.Index Extends %RegisteredObject
{

/// How many IDs a bitmap has in a node.
Parameter CHUNK = 64000;

Property Name As %String;

/// The class whose rows it has.
Property Origin As %String;

/// What stands for it in the index global.
Property Subscript As %String;

Property Location As %String;

Property IsUnique As %Boolean [ InitialExpression = 0 ];

Property IsBitmap As %Boolean [ InitialExpression = 1 ];

Property IsExtent As %Boolean [ InitialExpression = 1 ];

/// By number from 1, a list of each value's path, of ELEMENTS, KEYS or nothing, and of its collation.
Property Parts [ MultiDimensional ];

/// The paths of the values that an entry holds.
Property Data As %List;

/// Without a name, this is the bitmap of the extent that a class gets with any other bitmap.
Method %OnNew(layout As %Storage.Layout, class As %String, name As %String) As %Status [ Private ]
{
    set ..Origin = class, (..Name,..Subscript) = "$"_$piece(class,".",*), i%Parts = 0
    if name="" quit $$$OK
    set ..Name = name, ..IsExtent = +..Keyword("Extent"), type = $zconvert(..Keyword("Type"),"L")
    set ..IsBitmap = (type="bitmap"), ..IsUnique = ..Keyword("Unique") || ..Keyword("PrimaryKey") || (type="key")
    if '..IsExtent set ..Subscript = name
    if '$listfind($listbuild("","index","key","bitmap"),type) do layout.Refuse("an index of type "_type_" is not supported")
    if ##class(%Core.Class).Type(class,"Index",name)'="" do layout.Refuse("a functional index is not supported")
    if ..Keyword("Condition")'="" do layout.Refuse("an index with a Condition is not supported")
    if ..IsBitmap && (layout.Width>1) do layout.Refuse("a bitmap needs IDs that are whole numbers")
    set parts = ..PartsOf(..Keyword("Properties")), pointer = 0
    while $listnext(parts,pointer,part) {
        set field = ..FieldAt(layout,$list(part))
        if $list(part,3)="" set $list(part,3) = $select($list(part,2)="KEYS":"EXACT",1:##class(%Storage.Collation).Of(field))
        set i%Parts($increment(i%Parts)) = part
    }
    set parts = ..PartsOf(..Keyword("Data")), pointer = 0
    while $listnext(parts,pointer,part) {
        do ..FieldAt(layout,$list(part))
        set ..Data = ..Data_$list(part,1,1)
    }
    quit $$$OK
}

Method Keyword(keyword As %String) As %String [ Private ]
{
    quit ##class(%Core.Class).Keyword(..Origin,"Index",..Name,keyword)
}

/// Takes apart a text such as <code>Name As SQLUPPER(20), Home.City, Tags(ELEMENTS)</code>.
ClassMethod PartsOf(text As %String) As %List
{
    set parts = "", text = $zstrip($translate(text,$char(9,10,13)_"""","   "),"<=>W")
    for index = 1:1:$select(text="":0,1:$length(text,",")) {
        set part = $zstrip($piece(text,",",index),"<>W"), end = $find($zconvert(part,"U")," AS "), collation = ""
        if end set collation = $zconvert($translate($extract(part,end,*)," "),"U"), part = $extract(part,1,end-5)
        set path = $zstrip($piece(part,"("),">W"), token = $zconvert($translate($piece(part,"(",2)," )"),"U")
        set parts = parts_$listbuild($listbuild(path,token,collation))
    }
    quit parts
}

/// The field at the end of a path through serial objects.
Method FieldAt(layout As %Storage.Layout, path As %String) As %Storage.Field [ Private ]
{
    set holder = layout
    for index = 1:1:$length(path,".") {
        if index>1 set holder = field.TypeLayout()
        if (holder="") || '$data(holder.Fields($piece(path,".",index)),field) || ((index<$length(path,".")) && (field.Collection'="")) {
            do layout.Refuse("its index "_..Name_" is on "_path_", which is no property")
        }
        continue:field.IsStored
        if index>1 do layout.Refuse("an index on a serial object's computed property is not supported")
        if '$listfind(layout.Calculated,field.Name) set layout.Calculated = layout.Calculated_$listbuild(field.Name)
    }
    quit field
}

ClassMethod ValueAt(layout As %Storage.Layout, ByRef row, path As %String) As %String
{
    if path'["." quit $get(row(path))
    set name = $piece(path,"."), layout = layout.Fields(name).TypeLayout()
    do layout.Unpack(1,$get(row(name)),.inner)
    quit ..ValueAt(layout,.inner,$piece(path,".",2,*))
}

/// The elements of a collection, or what a class's own <code>BuildValueArray</code> makes of a value.
ClassMethod ElementsAt(layout As %Storage.Layout, ByRef row, path As %String, Output elements) [ Private ]
{
    kill elements
    set name = $piece(path,"."), field = layout.Fields(name)
    if path["." {
        do field.TypeLayout().Unpack(1,$get(row(name)),.inner), ..ElementsAt(field.TypeLayout(),.inner,$piece(path,".",2,*),.elements)
    } elseif field.Collection="" {
        $$$ThrowOnError($classmethod(layout.Class,name_"BuildValueArray",$get(row(name)),.elements))
    } else {
        do field.Items(.row,.elements)
        set key = ""
        while field.IsOfObjects {
            set key = $order(elements(key),1,oid)
            quit:key=""
            set elements(key) = $listget(oid)
        }
    }
}

/// Sets <code>keys(name)</code> for each node that a row's values lead to: to 1, or to 0 if one of them is empty.
Method Keys(extent As %Storage.Extent, ByRef row, ByRef keys, name As %String, part As %Integer = 1, isWhole As %Boolean = 1, ByRef chosen) [ Private ]
{
    for part = part:1:i%Parts {
        set $listbuild(path,token,collation) = i%Parts(part)
        if token="" {
            set value = $select(path[".":..ValueAt(extent,.row,path),1:$get(row(path)))
        } elseif $data(chosen(path),pair) {
            set value = $list(pair,1+(token="ELEMENTS"))
        } else {
            // The keys and the elements of one collection go in pairs.
            do ..ElementsAt(extent,.row,path,.elements)
            set key = ""
            for {
                set key = $order(elements(key),1,element)
                quit:key=""
                set chosen(path) = $listbuild(key,element)
                do ..Keys(extent,.row,.keys,name,part,isWhole,.chosen)
            }
            kill chosen(path)
            return
        }
        set name = $name(@name@(##class(%Storage.Collation).Apply(value,collation))), isWhole = isWhole && (value'="")
    }
    set keys(name) = isWhole
}

/// What an entry holds: the row's <code>%%CLASSNAME</code> and any data, or nothing if it has neither.
Method Contents(extent As %Storage.Extent, ByRef row) As %String [ Private ]
{
    if (i%Data="") && (extent.Tag="") quit ""
    set contents = $listbuild(extent.Tag), pointer = 0
    while $listnext(i%Data,pointer,path) {
        set contents = contents_$listbuild(..ValueAt(extent,.row,path))
    }
    quit contents
}

Method SetBit(name As %String, id As %String, bit As %Boolean) [ Private ]
{
    if id'?1.N $$$ThrowStatus($$$ERROR($$$GeneralError,"The bitmap "_..Name_" of "_..Origin_" needs IDs that are whole numbers"))
    set $bit(@name@(id\..#CHUNK+1),id#..#CHUNK+1) = bit
}

/// Inside a transaction, takes the entries from those of one row to those of another. Either may be undefined.
Method Update(extent As %Storage.Extent, id As %String, ByRef old, ByRef new)
{
    if $data(old) do ..Keys(extent,.old,.before,i%Location)
    if $data(new) do ..Keys(extent,.new,.after,i%Location)
    set name = ""
    for {
        set name = $order(before(name))
        quit:name=""
        continue:$data(after(name))
        if i%IsBitmap {
            do ..SetBit(name,id,0)
        } else {
            // Whoever wants the key next must wait to see whether this is rolled back.
            if i%IsUnique && before(name) do extent.Hold(name)
            kill @(extent.Under(name,id,0))
        }
    }
    for {
        set name = $order(after(name),1,isWhole)
        quit:name=""
        set isNew = '$data(before(name))
        if i%IsUnique && isNew && isWhole {
            do extent.Hold(name)
            if $data(@name) $$$ThrowStatus($$$ERROR($$$KeyNotUnique,..Origin_":"_..Name_":"_name))
        }
        if i%IsBitmap {
            if isNew do ..SetBit(name,id,1)
        } elseif isNew || (i%Data'="") {
            set @(extent.Under(name,id,0)) = ..Contents(extent,.new)
        }
    }
}

/// Sets a row's entries, with no check.
Method File(extent As %Storage.Extent, id As %String, ByRef row)
{
    do ..Keys(extent,.row,.keys,i%Location)
    set name = ""
    for {
        set name = $order(keys(name))
        quit:name=""
        if i%IsBitmap {
            do ..SetBit(name,id,1)
        } else {
            set @(extent.Under(name,id,0)) = ..Contents(extent,.row)
        }
    }
}

Method Purge()
{
    kill @(i%Location)
}

/// Whether it can be searched by the values of these properties.
Method StartsWith(properties As %List) As %Boolean
{
    if i%IsBitmap || ($listlength(properties)>i%Parts) quit 0
    for part = 1:1:$listlength(properties) {
        if ($list(i%Parts(part))'=$list(properties,part)) || ($list(i%Parts(part),2)'="") return 0
    }
    quit 1
}

/// Lists the IDs of the entries that start with these values, up to a <var>limit</var> if there is one.
Method Search(extent As %Storage.Extent, values As %List, Output ids, limit As %Integer = "")
{
    kill ids
    set name = i%Location, ids = 0
    for part = 1:1:$listlength(values) {
        set name = $name(@name@(##class(%Storage.Collation).Apply($listget(values,part),$list(i%Parts(part),3))))
    }
    set entry = name, depth = $qlength(name), first = depth-$listlength(values)+i%Parts+1
    for {
        set entry = $query(@entry)
        quit:(entry="")||($name(@entry,depth)'=name)
        set id = $qsubscript(entry,first)
        for level = first+1:1:$qlength(entry) set id = id_"||"_$qsubscript(entry,level)
        continue:extent.ClassOf(id)=""
        set ids($increment(ids)) = id
        quit:ids=limit
    }
}

}
