/// The saved objects of one class: their nodes, locks and indexes, and the instances of them that are in memory.
Class %Storage.Extent Extends %Storage.ExtentLayout
{

/// In seconds.
Parameter LOCKTIMEOUT = 10;

/// The class for each <code>%%CLASSNAME</code> that has been met; empty if that is outside this extent.
Property ClassesByTag [ MultiDimensional, Private ];

Property KnownRules As %Storage.Rules [ Private ];

/// Its triggers, relationships and foreign keys.
Method Rules() As %Storage.Rules
{
    if i%KnownRules="" set i%KnownRules = ##class(%Storage.Rules).%New($this)
    quit i%KnownRules
}

Method IsId(id As %String) As %Boolean
{
    if i%Width=1 quit id'=""
    quit ($length(id,"||")=i%Width) && '$listfind($listfromstring(id,"||"),"")
}

/// <var>reference</var> with the subscripts of an ID, or of its first <var>pieces</var>. An index has no <var>constants</var>.
Method Under(reference As %String, id As %String, constants As %Boolean, pieces As %Integer = "") As %String
{
    if (i%Width=1) && (pieces="") quit $name(@reference@(id))
    for step = 1:1:i%Steps {
        if i%Steps(step)'="" {
            if constants set reference = ##class(%Storage.Names).Below(reference,i%Steps(step))
        } else {
            quit:(pieces'="")&&(i%Steps(step,"last")>pieces)
            set reference = $name(@reference@($piece(id,"||",i%Steps(step,"first"),i%Steps(step,"last"))))
        }
    }
    quit reference
}

/// The name of an object's node.
Method Node(id As %String) As %String
{
    quit ..Under(i%Home,id,1)
}

/// The class that an object was saved as; empty if there is no such object in this extent.
Method ClassOf(id As %String) As %String
{
    if '..IsId(id) quit ""
    set node = ..Node(id), place = i%Placed("%%CLASSNAME"), subscript = $list(i%Nodes($list(place)))
    if subscript'="" set node = ##class(%Storage.Names).Below(node,subscript)
    if '($data(@node,list)#2) quit ""
    set tag = $listget(list,$list(place,2))
    if tag="" quit $select(i%Class=i%Root:i%Root,1:"")
    if '$data(i%ClassesByTag(tag),class) set (class,i%ClassesByTag(tag)) = ..ClassOfTag(tag)
    quit class
}

/// The most specific of the classes that a tag names, with or without their packages.
Method ClassOfTag(tag As %String) As %String [ Private ]
{
    set class = i%Root
    for index = 1:1:$length(tag,"~") {
        set name = $piece(tag,"~",index)
        continue:name=""
        if name'["." set name = $piece(i%Root,".",1,*-1)_"."_name
        if $classmethod(name,"%Extends",class) set class = name
    }
    quit $select($classmethod(class,"%Extends",i%Class):class,1:"")
}

/// Reads a row, and tells whether there is one.
Method Read(id As %String, Output row) As %Boolean
{
    kill row
    set root = ..Node(id)
    if '$data(@root) quit 0
    for index = 1:1:i%Nodes {
        set $listbuild(subscript,structure,attribute) = i%Nodes(index)
        set node = $select(subscript="":root,1:##class(%Storage.Names).Below(root,subscript))
        if structure="listnode" {
            do ..Unpack(index,$get(@node),.row)
        } elseif structure="node" {
            set row(attribute) = $get(@node)
        } else {
            merge row(attribute) = @node
        }
    }
    set pointer = 0, row = ""
    while $listnext(i%KeyProperties,pointer,name) {
        set row(name) = $select(i%Width=1:id,1:$piece(id,"||",$list(i%KeyPieces(name),1),$list(i%KeyPieces(name),2)))
    }
    if i%Identity'="" set row(i%Identity) = +$piece(id,"||",*)
    quit 1
}

Method Write(id As %String, ByRef row, isNew As %Boolean)
{
    set root = ..Node(id), row("%%CLASSNAME") = i%Tag
    for index = 1:1:i%Nodes {
        set $listbuild(subscript,structure,attribute) = i%Nodes(index)
        set node = $select(subscript="":root,1:##class(%Storage.Names).Below(root,subscript))
        if structure="listnode" {
            set @node = ..Pack(index,.row)
        } elseif $data(row(attribute)) {
            if 'isNew kill @node
            merge @node = row(attribute)
            if row(attribute)="" zkill @node
        }
    }
    kill row("%%CLASSNAME")
    do ..NoteFiling(id,isNew)
}

/// Under DSTIME, records the latest operation on a row: 0 for an update, 1 for an insertion, 2 for a deletion.
Method NoteFiling(id As %String, operation As %Integer) [ Private ]
{
    if i%HasDSTime set ^OBJ.DSTIME(i%Root,+$get(^OBJ.DSTIME),id) = operation
}

/// The ID for a row. Any counter's part is that of the <var>id</var> that it has, or a new one.
Method IdFor(ByRef row, id As %String = "") As %String
{
    set key = "", pointer = 0
    while $listnext(i%KeyProperties,pointer,name) {
        if row(name)="" $$$ThrowStatus($$$ERROR($$$NullIdComponent,i%Class,name))
        set key = key_$select(key="":"",1:"||")_row(name)
    }
    if i%HasCounter {
        set counter = i%IdLocation
        if (id="") && (counter["{%%PARENT}") {
            set parent = i%Fields(i%ParentProperty).TypeLayout().Node(key)
            set counter = ##class(%Storage.Names).Below(parent,$extract($piece(counter,"(",2,*),1,*-1))
        }
        set number = $select(id="":$increment(@counter),1:$piece(id,"||",*))
        set key = $select(key="":number,1:key_"||"_number)
    }
    if '..IsId(key) $$$ThrowStatus($$$ERROR($$$GeneralError,"A part of the ID "_key_" of "_i%Class_" contains ||"))
    quit key
}

/// Lists the IDs, by number from 1, with the count at the root; those of one parent's children if that is given.
Method ListIds(Output ids, parentId As %String = "")
{
    kill ids
    set ids = 0, step = 1, reference = i%Home
    if parentId'="" {
        set pieces = $list(i%KeyPieces(i%ParentProperty),2), reference = ..Under(reference,parentId,1,pieces)
        while $get(i%Steps(step,"last"))<=pieces { set step = step+1 }
    }
    do ..Walk(reference,step,parentId,.ids)
}

Method Walk(reference As %String, step As %Integer, start As %String, ByRef ids) [ Private ]
{
    while i%Steps(step)'="" {
        set reference = ##class(%Storage.Names).Below(reference,i%Steps(step)), step = step+1
    }
    set key = ""
    for {
        set key = $order(@reference@(key))
        quit:key=""
        set id = $select(start="":key,1:start_"||"_key)
        if step<i%Steps {
            do ..Walk($name(@reference@(key)),step+1,id,.ids)
        } elseif (i%Class=i%Root) || (..ClassOf(id)'="") {
            set ids($increment(ids)) = id
        }
    }
}

/// Lists the IDs of the rows in which these properties have these values, through an index if one suits.
Method Search(properties As %List, values As %List, Output ids)
{
    if properties=$listbuild(i%ParentProperty) {
        do ..ListIds(.ids,$list(values))
        quit
    }
    for index = 1:1:i%Indexes {
        continue:'i%Indexes(index).StartsWith(properties)
        do i%Indexes(index).Search($this,values,.candidates)
        quit
    }
    if '$data(candidates) do ..ListIds(.candidates)
    for position = 1:1:$listlength(properties) {
        set collations(position) = ##class(%Storage.Collation).Of(i%Fields($list(properties,position)))
        set wanted(position) = ##class(%Storage.Collation).Apply($list(values,position),collations(position))
    }
    kill ids
    set ids = 0
    for index = 1:1:candidates {
        set id = candidates(index), isMatch = (..ClassOf(id)'="") && ..Read(id,.row)
        for position = 1:1:$listlength(properties) {
            quit:'isMatch
            set field = i%Fields($list(properties,position)), value = $get(row(field.Name))
            if field.StoresOids() set value = $listget(value)
            set isMatch = (##class(%Storage.Collation).Apply(value,collations(position))=wanted(position))
        }
        if isMatch set ids($increment(ids)) = id
    }
}

/// What a property has on disk, or would be computed as.
Method StoredValue(id As %String, name As %String) As %String
{
    if (..ClassOf(id)="") || '..Read(id,.row) quit ""
    if 'i%Fields(name).IsStored do ..Calculate(id,.row,$listbuild(name))
    quit $get(row(name))
}

/// Adds to a row the values of properties that are not stored, which an instance made for the purpose gives.
Method Calculate(id As %String, ByRef row, names As %List)
{
    set object = ##class(%Core.Storage).Blank(i%Class), pointer = 0
    do ##class(%Core.Object).WriteStorage(object,"%%Id",id), ..Restore(object,.row)
    while $listnext(names,pointer,name) {
        set value = $property(object,name)
        if $isobject(value) set value = $select(value.%Extends("%Collection.Super"):value.Serialize(),1:$listget(value.%Oid()))
        set row(name) = value
    }
}

Method Concurrency(concurrency As %Integer) As %Integer
{
    if (concurrency=-1) || (concurrency="") set concurrency = $parameter(i%Class,"DEFAULTCONCURRENCY")
    if concurrency="" set concurrency = ##class(%Core.Storage).Concurrency()
    if (concurrency'?1N) || (concurrency>4) $$$ThrowStatus($$$ERROR($$$ConcurrencyValueInvalid))
    quit concurrency
}

ClassMethod TakeLock(name As %String, type As %String, timeout As %Integer = "") As %Boolean
{
    lock +@name#type:$select(timeout="":..#LOCKTIMEOUT,1:timeout)
    quit $test
}

ClassMethod Unlock(name As %String, type As %String)
{
    lock -@name#type
}

/// Holds a lock to the end of the transaction.
Method Hold(name As %String, type As %String = "")
{
    if '..TakeLock(name,type) $$$ThrowStatus(..LockError(type="S"))
    lock -@name#type
}

Method LockError(isShared As %Boolean) As %Status [ Private ]
{
    quit $$$ERROR($select(isShared:$$$LockFailedToAcquireRead,1:$$$LockFailedToAcquireExclusive),i%Class)
}

Method LockRow(id As %String, isShared As %Boolean, timeout As %Integer = "") As %Status
{
    if '..IsId(id) quit $$$ERROR($$$NullId,i%Class)
    quit $select(..TakeLock(..Node(id),$select(isShared:"S",1:""),timeout):$$$OK,1:..LockError(isShared))
}

Method LockExtent(isShared As %Boolean) As %Status
{
    if ..TakeLock(i%Home,$select(isShared:"S",1:"")) quit $$$OK
    quit $$$ERROR($select(isShared:$$$LockFailedExtentShared,1:$$$LockFailedExtent),i%Class)
}

/// Locks the extent for as long as the result is kept.
Method HoldExtent(isShared As %Boolean) As %Storage.Lock
{
    $$$ThrowOnError(..LockExtent(isShared))
    quit ##class(%Storage.Lock).%New(i%Home,isShared)
}

Method InMemory(id As %String) As %Persistent
{
    quit ##class(%Core.Storage).Find(i%Root,id)
}

Method Open(id As %String, concurrency As %Integer, Output object As %Persistent) As %Status
{
    set level = ..Concurrency(concurrency), class = ..ClassOf(id)
    if class="" quit $$$ERROR($$$LoadObjectNotFound,i%Class,id)
    if class'=i%Class quit $parameter(class,"%LAYOUT").Open(id,concurrency,.object)
    set object = ..InMemory(id)
    // One in memory may be of the class as it was before it was defined anew.
    if (object'="") && ($parameter(object,"%LAYOUT")=$this) {
        if (concurrency=-1) || (level=object.%Concurrency) quit $$$OK
        set isNewlyLocked = (level>2) && (level>object.%Concurrency), status = object.%ConcurrencySet(level)
        quit $select(status&&isNewlyLocked:..Reload(object),1:status)
    }
    set object = ##class(%Core.Storage).Blank(class)
    do ##class(%Core.Object).WriteStorage(object,"%%Id",id)
    if level'=1 $$$ThrowOnError(object.%ConcurrencySet(level))
    if (level=1) && (concurrency=1) do ##class(%Core.Object).WriteStorage(object,"%%Level",1)
    $$$ThrowOnError(..Load(object,level))
    do ##class(%Core.Storage).Remember(i%Root,id,object)
    if '..Has("%OnOpen") quit $$$OK
    try {
        set status = object.%OnOpen()
    } catch error {
        set status = error.AsStatus()
    }
    if 'status do ##class(%Core.Storage).Remember(i%Root,id,"")
    quit status
}

/// A row of one node is read whole without a lock.
Method Load(object As %Persistent, concurrency As %Integer) As %Status [ Private ]
{
    set id = object.%Id(), needsLock = (concurrency=2) || ((concurrency=1) && (i%Nodes>1))
    if needsLock $$$ThrowOnError(..LockRow(id,1))
    try {
        set exists = ..Read(id,.row)
    } catch error {
        if needsLock do ..Unlock(..Node(id),"SI")
        throw error
    }
    if needsLock do ..Unlock(..Node(id),"SI")
    if 'exists quit $$$ERROR($$$LoadObjectNotFound,i%Class,id)
    do ..Restore(object,.row)
    quit $$$OK
}

Method Reload(object As %Persistent) As %Status
{
    set status = ..Load(object,object.%Concurrency)
    if status && ..Has("%OnReload") set status = object.%OnReload()
    quit status
}

/// Brings the indexes from one row to another, inside a transaction. Either may be undefined.
Method Reindex(id As %String, ByRef old, ByRef new)
{
    if i%Calculated'="" {
        if $data(old) do ..Calculate(id,.old,i%Calculated)
        if $data(new) do ..Calculate(id,.new,i%Calculated)
    }
    if i%HasBitmaps do ..HoldBitmaps()
    for index = 1:1:i%Indexes do i%Indexes(index).Update($this,id,.old,.new)
}

/// Many rows share a bitmap's node, and nobody sees a change to it before its transaction ends. So writers take turns.
Method HoldBitmaps() [ Private ]
{
    do ..Hold($name(%bitmaps(i%Root)))
}

/// Those that are listed, or all that start in this class; and with any bitmap, that of the extent.
Method ChooseIndexes(names As %List, ignored As %List, Output chosen)
{
    set (chosen,pointer,hasBitmap) = 0
    while $listnext(names,pointer,name) {
        set index = ..IndexNamed(name)
        if (index="") && (##class(%Core.Class).Origin(i%Class,"Index",name)="") {
            $$$ThrowStatus($$$ERROR($$$GeneralError,i%Class_" has no index "_name))
        }
        if (index'="") && index.IsBitmap set hasBitmap = 1
    }
    for number = 1:1:i%Indexes {
        set index = i%Indexes(number), isOwn = (index.Origin=i%Class)
        set isWanted = $select(names="":isOwn,1:$listfind(names,index.Name)||(hasBitmap&&index.IsExtent&&'$data(@(index.Location))))
        if isWanted && '$listfind(ignored,index.Name) set chosen($increment(chosen)) = index
    }
}

/// An index has all the rows of the class that it starts in.
Method BuildIndexes(ByRef chosen, first As %String, last As %String)
{
    do $parameter(i%Root,"%LAYOUT").ListIds(.ids)
    for number = 1:1:ids {
        set id = ids(number)
        continue:((first'="")&&(first]]id))||((last'="")&&(id]]last))
        set class = $parameter(i%Root,"%LAYOUT").ClassOf(id)
        if class'="" do $parameter(class,"%LAYOUT").BuildRow(id,.chosen)
    }
}

Method BuildRow(id As %String, ByRef chosen)
{
    quit:'..Read(id,.row)
    if i%Calculated'="" do ..Calculate(id,.row,i%Calculated)
    if i%HasBitmaps && '..TakeLock($name(%bitmaps(i%Root)),"") $$$ThrowStatus(..LockError(0))
    if i%HasBitmaps set lock = ##class(%Storage.Lock).%New($name(%bitmaps(i%Root)),0)
    for number = 1:1:chosen {
        set index = ..IndexNamed(chosen(number).Name)
        if (index'="") && (index.Origin=chosen(number).Origin) do index.File($this,id,.row)
    }
}

/// Removes a row and what leads to it, with no check.
Method Erase(id As %String, ByRef row)
{
    do ..Reindex(id,.row,.none), ..DeleteStreams(.row,.none)
    kill @(..Node(id))
    do ..NoteFiling(id,2)
    if $parameter(i%Class,"GUIDENABLED") || $data(^OBJ.GUID) do ##class(%GUID).%Remove($listbuild(id,i%Class))
}

/// Those that one row has and another has not.
Method DeleteStreams(ByRef old, ByRef new)
{
    do ..ListStreams(.old,.oids)
    quit:'$data(oids)
    do ..ListStreams(.new,.kept)
    set oid = ""
    for {
        set oid = $order(oids(oid))
        quit:oid=""
        if '$data(kept(oid)) $$$ThrowOnError($classmethod($list(oid,2),"%Delete",oid))
    }
}

/// <code>%KillExtent</code>.
Method Kill(killsStreams As %Boolean)
{
    if i%Class'=i%Root {
        do ..ListIds(.ids)
        for index = 1:1:ids do $parameter(..ClassOf(ids(index)),"%LAYOUT").KillRow(ids(index))
        quit
    }
    set isInside = (i%ParentProperty'="") && (i%Fields(i%ParentProperty).TypeLayout().Home=i%Home)
    set classes(i%Class) = ""
    // Only the rows tell which descendants there are, with children and index globals of their own.
    do ..ListIds(.ids)
    for index = 1:1:ids {
        set class = ..ClassOf(ids(index))
        continue:class=""
        set classes(class) = ""
        if $data(^OBJ.GUID) do ##class(%GUID).%Remove($listbuild(ids(index),class))
    }
    set class = ""
    for {
        set class = $order(classes(class))
        quit:class=""
        set extent = $parameter(class,"%LAYOUT")
        do extent.Rules().KillChildren(killsStreams)
        for index = 1:1:extent.Indexes do extent.Indexes(index).Purge()
    }
    if isInside {
        for index = 1:1:ids kill @(..Node(ids(index)))
    } else {
        kill @(i%Home)
    }
    if i%HasCounter && (i%IdLocation'["{%%PARENT}") zkill @(i%IdLocation)
    if killsStreams kill @(i%StreamLocation)
}

/// The same for one row of a class that shares its globals.
Method KillRow(id As %String)
{
    quit:'..Read(id,.row)
    do ..Rules().KillChildrenOf(id), ..Erase(id,.row)
}

}
