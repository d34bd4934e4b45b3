/// The objects that one <code>%Save</code> reaches. It walks them without recursion, so a chain may be of any length.
Class %Storage.SaveSet Extends %Storage.Transaction
{

Property IsDeep As %Boolean;

/// By number from 1, in the order in which they were reached.
Property Objects [ MultiDimensional ];

/// Each one's number here, under its own.
Property Numbers [ MultiDimensional, Private ];

/// The numbers of those whose references are still to be followed.
Property Pending [ MultiDimensional, Private ];

/// Under an object's number, those of the new objects that it refers to, which are written first.
Property Needs [ MultiDimensional, Private ];

/// The objects that have been taken out, or whose turn has come.
Property Done [ MultiDimensional, Private ];

Property Removed [ MultiDimensional, Private ];

/// The object that is between its validation and its writing.
Property Current As %RawString [ Private ];

/// The objects whose <code>%OnAddToSaveSet</code> has been called.
Property Calls [ MultiDimensional, Private ];

/// The objects that have been given an ID here; 0 while that is being worked out.
Property Given [ MultiDimensional, Private ];

/// The IDs that were given before their rows were written, under their extents' roots.
Property Promised [ MultiDimensional, Private ];

/// What a rollback must tell, in order: a stream; or an object, and under it the "row" and "version" that it had.
Property Written [ MultiDimensional, Private ];

Property RunsCallbacks As %Boolean [ InitialExpression = 1, Private ];

Method %OnNew(isDeep As %Boolean) As %Status [ Private ]
{
    set i%IsDeep = isDeep, (i%Objects,i%Pending,i%Written) = 0
    quit $$$OK
}

ClassMethod Save(object As %SwizzleObject, isDeep As %Boolean) As %Status
{
    new %objTX
    set (%objTX,saveSet) = ..%New(isDeep)
    try {
        do saveSet.Begin(), saveSet.Gather(object), saveSet.WriteAll()
        tcommit
    } catch error {
        return saveSet.RollBack(error.AsStatus())
    }
    quit $$$OK
}

Method IsAnyModified(object As %SwizzleObject) As %Boolean
{
    set i%RunsCallbacks = 0
    do ..Gather(object)
    for number = 1:1:i%Objects {
        if i%Objects(number).%IsModified() return 1
    }
    quit 0
}

Method Gather(object As %SwizzleObject)
{
    do ..Add(object)
    for turn = 1:1 {
        quit:turn>i%Pending
        set number = i%Pending(turn), object = i%Objects(number), layout = $parameter(object,"%LAYOUT")
        continue:$data(i%Done(number))
        do ..Announce(object,layout), layout.Reach(object,$this,number)
    }
}

/// Calls <code>%OnAddToSaveSet</code>, the first time.
Method Announce(object As %SwizzleObject, layout As %Storage.Layout) [ Private ]
{
    quit:'i%RunsCallbacks||'layout.Has("%OnAddToSaveSet")||$data(i%Calls(+object))
    set isNew = '$data(object."%%Row"), i%Calls(+object) = 1
    do ..Check(object.%OnAddToSaveSet($select(i%IsDeep:3,1:1),isNew,1))
}

Method Add(object As %SwizzleObject, refresh As %Boolean = 0) As %Integer
{
    if '$data(i%Numbers(+object),number) {
        set number = $increment(i%Objects), i%Objects(number) = object, i%Numbers(+object) = number, refresh = 1
    }
    if refresh set i%Pending($increment(i%Pending)) = number
    quit number
}

Method Remove(object As %SwizzleObject)
{
    if $data(i%Numbers(+object),number) set (i%Removed(number),i%Done(number)) = ""
}

/// Notes that the object with the number <var>owner</var> refers to another.
Method Refer(owner As %Integer, object As %Persistent)
{
    if object.%Id()="" {
        set number = ..Add(object), i%Needs(owner,number) = ""
    } elseif i%IsDeep {
        do ..Add(object)
    }
}

/// The same for a serial object, whose references count as its owner's.
Method Embed(owner As %Integer, object As %SerialObject)
{
    set layout = $parameter(object,"%LAYOUT")
    do ..Announce(object,layout), layout.Reach(object,$this,owner)
}

/// Writes each object after those that it needs. In a cycle one of them gets its ID before its turn.
Method WriteAll()
{
    for number = 1:1 {
        quit:number>i%Objects
        continue:$data(i%Done(number))
        set depth = 1, stack(1) = number, i%Done(number) = ""
        while depth {
            set top = stack(depth), next = $order(i%Needs(top,""))
            if next="" {
                do ..Write(i%Objects(top))
                set depth = depth-1
                continue
            }
            kill i%Needs(top,next)
            if '$data(i%Done(next)) set depth = depth+1, stack(depth) = next, i%Done(next) = ""
        }
    }
}

/// The ID of a new object that another refers to, and which is not written yet.
Method GiveId(object As %Persistent) As %String
{
    set extent = $parameter(object,"%LAYOUT"), number = ..Add(object), pointer = 0
    if $data(i%Removed(number)) $$$ThrowStatus($$$ERROR($$$NullId,extent.Class))
    if $data(i%Given(number)) $$$ThrowStatus($$$ERROR($$$SaveCyclicDependancy,extent.Class))
    set i%Given(number) = 0
    while $listnext(extent.KeyProperties,pointer,name) {
        do extent.Fields(name).Capture(object,.row,.saved,$this)
    }
    set id = extent.IdFor(.row), i%Given(number) = 1, i%Promised(extent.Root,id) = ""
    do ##class(%Core.Object).WriteStorage(object,"%%Id",id)
    quit id
}

Method HasGiven(extent As %Storage.Extent, id As %String) As %Boolean
{
    quit $data(i%Promised(extent.Root,id))
}

Method SaveStream(stream As %Stream.Object)
{
    set i%Written($increment(i%Written)) = stream
    do ..Check(stream.%Save())
}

Method Write(object As %SwizzleObject) [ Private ]
{
    set extent = $parameter(object,"%LAYOUT")
    if $classname(extent)="%Storage.SerialLayout" {
        do ..Check(object.%ValidateObject()), ..Check(object.%NormalizeObject()), object.%GetSerial(,$this)
        quit
    }
    set isNew = (object.%Id()="") || $data(i%Given(i%Numbers(+object)))
    // One that is in its callbacks is being written by a save further out.
    quit:object."%%IsSaving"||('isNew&&'object.%IsModified())
    if $parameter(object,"READONLY") $$$ThrowStatus($$$ERROR($$$ClassIsReadOnly,extent.Class))
    set rules = extent.Rules(), object."%%IsSaving" = 1, i%Current = object
    do rules.Compute(object,isNew)
    do ..Check(object.%ValidateObject()), ..Check(object.%NormalizeObject())
    if extent.Has("%OnBeforeSave") do ..Check(object.%OnBeforeSave(isNew))
    do ..File(object,extent,rules,isNew)
    set object."%%IsSaving" = 0, i%Current = ""
    if extent.Has("%OnAfterSave") do ..Check(object.%OnAfterSave(isNew))
}

Method File(object As %Persistent, extent As %Storage.Extent, rules As %Storage.Rules, isNew As %Boolean) [ Private ]
{
    if isNew do extent.MakeSerials(object)
    merge saved = object."%%Row"
    do extent.Capture(object,.row,.saved,$this)
    set given = object.%Id(), id = extent.IdFor(.row,given), concurrency = object.%Concurrency
    if (given'="") && (id'=given) $$$ThrowStatus($$$ERROR($$$OidPreviouslyAssigned,extent.Class,given))
    set node = extent.Node(id)
    if concurrency || (isNew && 'extent.HasCounter) do extent.Hold(node)
    if 'isNew {
        do extent.Read(id,.old)
    } elseif $data(@node) {
        $$$ThrowStatus($$$ERROR($$$IDKeyNotUnique,extent.Class,node,extent.IdLocation))
    }
    if extent.Identity'="" set row(extent.Identity) = +$piece(id,"||",*)
    set version = $parameter(object,"VERSIONPROPERTY")
    if (version'="") && 'isNew {
        if '$data(old) || (+$get(old(version))'=+row(version)) $$$ThrowStatus($$$ERROR($$$ConcurrencyVersionMismatch,extent.Class))
        set row(version) = row(version)+1
    }
    set event = $select($data(old):"UPDATE",1:"INSERT"), hasRules = rules.ApplyToSaves
    if hasRules do rules.Pull($this,"BEFORE",event,id,.old,.row)
    merge indexed = row
    do extent.Reindex(id,.old,.indexed), extent.Write(id,.row,'$data(old))
    if $data(old) do extent.DeleteStreams(.old,.row)
    do ..NoteWritten(object,extent,id,isNew,.saved,.row,version)
    if hasRules do rules.CheckReferences($this,.old,.row)
    if $data(old) do rules.CheckKeyChanges($this,id,.old,.row)
    if hasRules do rules.Pull($this,"AFTER",event,id,.old,.row)
}

/// Brings the object up to date with the row that has been written.
Method NoteWritten(object As %Persistent, extent As %Storage.Extent, id As %String, isNew As %Boolean, ByRef saved, ByRef row, version As %String) [ Private ]
{
    set entry = $increment(i%Written), i%Written(entry) = object
    merge i%Written(entry,"row") = saved
    do ##class(%Core.Object).WriteStorage(object,"%%Row",.row)
    if version'="" {
        set i%Written(entry,"version") = ##class(%Core.Object).ReadStorage(object,version)
        do ##class(%Core.Object).WriteStorage(object,version,row(version))
    }
    quit:'isNew
    set i%Given(i%Numbers(+object)) = 1, object."%%Id" = id
    if extent.Identity'="" do ##class(%Core.Object).WriteStorage(object,extent.Identity,row(extent.Identity))
    do ##class(%Core.Storage).Remember(extent.Root,id,object)
    if object.%Concurrency>2 $$$ThrowOnError(object.%ConcurrencySet(object.%Concurrency))
    if $parameter(object,"GUIDENABLED") do ##class(%GUID).%Assign(object.%Oid())
}

/// Undoes the save on disk and in memory, and gives <var>status</var> with any errors of <code>%OnRollBack</code>.
Method RollBack(status As %Status) As %Status
{
    do ..Abandon()
    if i%Current'="" set i%Current."%%IsSaving" = 0
    set number = ""
    for {
        set number = $order(i%Given(number))
        quit:number=""
        set object = i%Objects(number), extent = $parameter(object,"%LAYOUT"), id = object.%Id()
        if extent.InMemory(id)=object do ##class(%Core.Storage).Remember(extent.Root,id,"")
        set (object."%%Id",object."%%Lock") = ""
        if extent.Identity'="" do ##class(%Core.Object).WriteStorage(object,extent.Identity,"")
    }
    for entry = i%Written:-1:1 {
        try {
            set status = $$$ADDSC(status,..Undo(entry))
        } catch error {
            set status = $$$ADDSC(status,error.AsStatus())
        }
    }
    quit status
}

Method Undo(entry As %Integer) As %Status [ Private ]
{
    set object = i%Written(entry)
    if 'object.%Extends("%Library.Persistent") quit object.%RollBack()
    kill object."%%Row"
    merge object."%%Row" = i%Written(entry,"row")
    if $data(i%Written(entry,"version"),version) {
        do ##class(%Core.Object).WriteStorage(object,$parameter(object,"VERSIONPROPERTY"),version)
    }
    quit $select($parameter(object,"%LAYOUT").Has("%OnRollBack"):object.%OnRollBack(),1:$$$OK)
}

}
