/// Characters that <method>%Save</method> stores in a global, as IRIS does: the root counts the ids,
/// <code>(id)</code> has "nodes,size", and <code>(id,1)</code> and so on have the text.
Class %Stream.GlobalCharacter Extends %Stream.TmpCharacter
{

/// The characters in a node.
Parameter BUFFERLEN = 163280;

/// What a rollback brings back: the id, and whether there was anything to save.
Property %BeforeSave As %List [ Internal, Private, Transient ];

/// The global that holds it.
Method %Root() As %String [ Internal, Private ]
{
    quit $select(..%Location="":"^CacheStream",1:..%Location)
}

/// What is saved stays where it is, and the next save makes a copy in the new place.
Method %LocationSet(location As %String) As %Status
{
    if location=i%%Location quit $$$OK
    if ..Id'="" {
        if '$isobject(i%%Contents) do ..%Fill()
        set i%Id = "", i%%HasChanged = 1
        if i%%WrittenAt="" set i%%WrittenAt = $horolog
    }
    set i%%Location = location
    quit $$$OK
}

Method %Fill() [ Internal, Private ]
{
    set contents = ##class(%Core.Buffer).New(), root = ..%Root()
    if ..Id'="" {
        set header = $get(@root@(..Id))
        if $piece(header,",",3) {
            do ##class(%Core.System).Refuse("a compressed stream, such as "_$name(@root@(..Id))_",")
        }
        for node = 1:1:+header do ##class(%Core.Buffer).Append(contents,@root@(..Id,node))
    }
    set i%%Contents = contents
}

Method SizeGet() As %Integer
{
    if $isobject(i%%Contents) || (..Id="") quit ##super()
    set root = ..%Root(), size = $piece($get(@root@(..Id)),",",2)
    // An older layout has the size in a node of its own.
    quit $select(size="":+$get(@root@(..Id,0)),1:+size)
}

/// Unless <var>permanent</var> is 0, what is saved goes too.
Method Clear(permanent As %Boolean = 1) As %Status
{
    set root = ..%Root()
    if permanent, ..Id'="" kill @root@(..Id)
    do ##super()
    set i%%HasChanged = (..Id'=""), i%Id = ""
    quit $$$OK
}

Method %LoadData(id As %String) As %Status [ Private ]
{
    set root = ..%Root()
    if (id="") || '$data(@root@(id)) quit $$$ERROR($$$LoadObjectNotFound,$classname(),id)
    set i%Id = id, i%%Contents = "", i%%HasChanged = 0
    quit ..Rewind()
}

Method %SaveData(ByRef id As %String) As %Status [ Private ]
{
    set i%%BeforeSave = $listbuild(id,i%%HasChanged), ..RemoveOnClose = 0
    if i%%HasChanged, '..%IsNull() {
        if '$isobject(i%%Contents) do ..%Fill()
        set root = ..%Root(), contents = i%%Contents, passed = ##class(%Core.Buffer).Passed(contents)
        if id="" set id = $increment(@root)
        tstart
        try {
            kill @root@(id)
            set nodes = 0, isAtEnd = '##class(%Core.Buffer).MoveTo(contents,0)
            while 'isAtEnd {
                set nodes = nodes+1, @root@(id,nodes) = ##class(%Core.Buffer).Read(contents,..#BUFFERLEN,.isAtEnd)
            }
            set @root@(id) = nodes_","_..Size
            tcommit
        } catch error {
            trollback:$tlevel 1
            do ##class(%Core.Buffer).MoveTo(contents,passed)
            return error.AsStatus()
        }
        do ##class(%Core.Buffer).MoveTo(contents,passed)
        set i%Id = id
    }
    set i%%HasChanged = 0
    if i%%IsWriting set i%%IsWriting = 2
    quit $$$OK
}

Method %OnRollBack() As %Status [ Private ]
{
    if i%%BeforeSave="" quit $$$OK
    set i%Id = $list(i%%BeforeSave), i%%HasChanged = i%%HasChanged || $list(i%%BeforeSave,2), i%%BeforeSave = ""
    quit $$$OK
}

ClassMethod %DeleteData(soid As %ObjectIdentity, concurrency As %Integer) As %Status [ Private ]
{
    set root = ..%NewFor(soid).%Root()
    kill @root@($list(soid))
    quit $$$OK
}

Method %OnConstructClone(object As %RegisteredObject, deep As %Boolean = 0, ByRef cloned As %String) As %Status [ Private ]
{
    set i%%HasChanged = '..%IsNull(), i%%BeforeSave = "", ..RemoveOnClose = 0
    if i%%HasChanged set i%%WrittenAt = $horolog
    quit ##super(object,deep,.cloned)
}

Method %OnClose() As %Status [ Private ]
{
    if ..RemoveOnClose quit ..Clear()
    quit $$$OK
}

}
