/// An object that is saved in globals, and opened by its ID.
Class %Library.Persistent Extends %SwizzleObject [ Abstract, ClassType = persistent, NoExtent ]
{

/// The start of the globals' names, where no Storage block gives them.
Parameter DEFAULTGLOBAL;

/// Whether those names are short hashes, with a global for each index.
Parameter USEEXTENTSET = 0;

/// The properties that the <query>Extent</query> query has after the ID.
Parameter EXTENTQUERYSPEC;

/// Whether each object gets a GUID when it is first saved.
Parameter GUIDENABLED = 0;

/// Whether saving and deleting are refused.
Parameter READONLY = 0;

/// A property that counts updates. A save fails if another process has changed it.
Parameter VERSIONPROPERTY;

/// Worked out once for each class.
Parameter %LAYOUT [ Internal ] = {##class(%Storage.Extent).%New($classname())};

/// 0 takes no locks; 1 and 2 lock while reading and saving; 3 keeps a shared lock, and 4 an exclusive one.
Property %Concurrency As %RawString [ Calculated, Internal, Transient ];

/// Its OID.
Property "%%OID" As %RawString [ Calculated, Internal, Transient ];

Property "%%Id" [ Internal, Private, Transient ];

/// The concurrency, unless it is the default.
Property "%%Level" [ Internal, Private, Transient ];

/// The <class>%Storage.Lock</class> that it keeps.
Property "%%Lock" [ Internal, Private, Transient ];

/// Whether its callbacks for a save are running.
Property "%%IsSaving" [ Internal, Private, Transient ];

/// Empty until it is saved.
Method %Id() As %String
{
    quit i%"%%Id"
}

/// Its ID and its class; empty until it is saved.
Method %Oid() As %ObjectIdentity
{
    quit $select(i%"%%Id"="":"",1:$listbuild(i%"%%Id",$classname()))
}

Method "%%OIDGet"() As %ObjectIdentity [ Internal ]
{
    quit ..%Oid()
}

Method %IsNull() As %Boolean
{
    quit 0
}

/// Saves it and, in one transaction, the modified objects that it leads to; if <var>related</var> is 0, only the new ones.
Method %Save(related As %Integer = 1) As %Status
{
    if i%"%%IsSaving" quit $$$OK
    set extent = ..#%LAYOUT, status = ##class(%Storage.SaveSet).Save($this,related)
    if extent.Has("%OnSaveFinally") try { do ..%OnSaveFinally($this,status) } catch {}
    quit status
}

/// Saves it, and gives its OID.
Method %GetSwizzleObject(force As %Integer = 0, ByRef oid As %ObjectIdentity) As %Status
{
    set status = ..%Save(force), oid = ..%Oid()
    quit status
}

/// The object with this ID, as an instance of the class that it was saved as; the same one while that is in memory.
ClassMethod %OpenId(id As %String = "", concurrency As %Integer = -1, ByRef sc As %Status) As %ObjectHandle
{
    set extent = ..#%LAYOUT, object = ""
    try {
        set sc = extent.Open(id,concurrency,.object)
    } catch error {
        set sc = error.AsStatus()
    }
    if extent.Has("%OnOpenFinally") try { do ..%OnOpenFinally($listbuild(id,$classname()),sc) } catch {}
    quit $select(sc:object,1:"")
}

/// The same, by OID.
ClassMethod %Open(oid As %ObjectIdentity = "", concurrency As %Integer = -1, ByRef sc As %Status) As %ObjectHandle
{
    quit $classmethod(..%ClassIn(oid),"%OpenId",$listget(oid),concurrency,.sc)
}

/// The class that an OID names, if that is this one's descendant.
ClassMethod %ClassIn(oid As %ObjectIdentity) As %String [ Internal, Private ]
{
    set class = $listget(oid,2)
    if (class'="") && ##class(%Core.Class).Exists(class) && $classmethod(class,"%Extends",$classname()) quit class
    quit $classname()
}

/// Reads it anew, and forgets what has not been saved.
Method %Reload() As %Status
{
    if i%"%%Id"="" quit $$$ERROR($$$NullId,$classname())
    try {
        set status = ..#%LAYOUT.Reload($this)
    } catch error {
        set status = error.AsStatus()
    }
    quit status
}

/// Whether an object of this class, or of a descendant, is saved under this ID.
ClassMethod %ExistsId(id As %String = "") As %Boolean
{
    quit ..#%LAYOUT.ClassOf(id)'=""
}

/// The same, by OID.
ClassMethod %Exists(oid As %ObjectIdentity = "") As %Boolean
{
    quit $classmethod(..%ClassIn(oid),"%ExistsId",$listget(oid))
}

ClassMethod %ObjectIsNull(oid As %ObjectIdentity = "") As %Boolean
{
    quit $listget(oid)=""
}

/// The OID for an ID, with the class that the object was saved as; or the empty string.
ClassMethod %ComposeOid(id As %String = "") As %ObjectIdentity
{
    set class = ..#%LAYOUT.ClassOf(id)
    quit $select(class="":"",1:$listbuild(id,class))
}

/// Gives the <var>class</var> that an object was saved as.
ClassMethod %OnDetermineClass(oid As %ObjectIdentity, ByRef class As %String) As %Status
{
    set class = ..#%LAYOUT.ClassOf($listget(oid))
    if class="" quit $$$ERROR($$$LoadObjectNotFound,$classname(),$listget(oid))
    quit $$$OK
}

/// Deletes what is saved under an ID, and does what relationships and foreign keys ask. An instance in memory stays.
ClassMethod %DeleteId(id As %String = "", concurrency As %Integer = -1) As %Status
{
    set extent = ..#%LAYOUT, status = ##class(%Storage.Deletion).Delete(extent,id,concurrency)
    if extent.Has("%OnDeleteFinally") try { do ..%OnDeleteFinally($listbuild(id,$classname()),status) } catch {}
    quit status
}

/// The same, by OID.
ClassMethod %Delete(oid As %ObjectIdentity = "", concurrency As %Integer = -1) As %Status
{
    quit $classmethod(..%ClassIn(oid),"%DeleteId",$listget(oid),concurrency)
}

/// Deletes each object in turn. If none is left, and unless <var>pInitializeExtent</var> is 0, it then kills the extent.
ClassMethod %DeleteExtent(concurrency As %Integer = -1, ByRef deletecount, ByRef instancecount, pInitializeExtent As %Integer = 1, Output errorLog As %Status) As %Status
{
    set extent = ..#%LAYOUT, deletecount = 0, errorLog = $$$OK
    do extent.ListIds(.ids)
    set instancecount = ids
    for index = 1:1:ids {
        // An earlier deletion may have cascaded to this one.
        set status = $select(..%ExistsId(ids(index)):..%DeleteId(ids(index),concurrency),1:$$$OK)
        if status {
            set deletecount = deletecount+1
        } elseif $length(errorLog)<32000 {
            set errorLog = $$$ADDSC(errorLog,status)
        }
    }
    if deletecount<instancecount quit $$$ERROR($$$DeleteExtentObjectsRemain,$classname())
    if pInitializeExtent && extent.TakeLock(extent.Home,"",0) {
        // Another process may have saved an object meanwhile.
        do extent.ListIds(.ids)
        if ids=0 do extent.Kill(pInitializeExtent=2)
        do extent.Unlock(extent.Home,"")
    }
    quit $$$OK
}

/// Kills the data and the indexes of this class, its descendants and its children, with no check and no callback.
ClassMethod %KillExtent(pDirect As %Integer = 1, killstreams As %Boolean = 0) As %Status
{
    if ..#READONLY quit $$$ERROR($$$ClassIsReadOnly,$classname())
    do ..#%LAYOUT.Kill(killstreams)
    quit $$$OK
}

/// Files the entries of the listed indexes, or of all that start in this class. They are purged first unless a range of IDs is given.
ClassMethod %BuildIndices(pIndexList As %List = "", pAutoPurge As %Integer = 1, pLockFlag As %Integer = 0, pJournalFlag As %Integer = "", pStartID As %String = "", pEndID As %String = "", pIgnoreIndexList As %List = "", pKeepSelectability As %Integer = 0, pNumberJobs As %Integer = "") As %Status
{
    set extent = ..#%LAYOUT
    try {
        if pLockFlag set lock = extent.HoldExtent(pLockFlag=3)
        if extent.Has("%OnBeforeBuildIndices") $$$ThrowOnError(..%OnBeforeBuildIndices(.pIndexList))
        do extent.ChooseIndexes(pIndexList,pIgnoreIndexList,.indexes)
        if pAutoPurge && (pStartID_pEndID="") for index = 1:1:indexes do indexes(index).Purge()
        do extent.BuildIndexes(.indexes,pStartID,pEndID)
        if extent.Has("%OnAfterBuildIndices") $$$ThrowOnError(..%OnAfterBuildIndices(pIndexList))
    } catch error {
        return error.AsStatus()
    }
    quit $$$OK
}

/// Kills the entries of the listed indexes, or of all that start in this class.
ClassMethod %PurgeIndices(idxlist As %List = "", lockExtent As %Boolean = 0, pIgnoreIndexList As %List = "", pJournalFlag As %Integer = "") As %Status
{
    set extent = ..#%LAYOUT
    try {
        if extent.Has("%OnBeforePurgeIndices") $$$ThrowOnError(..%OnBeforePurgeIndices(.idxlist))
        if lockExtent set lock = extent.HoldExtent(0)
        do extent.ChooseIndexes(idxlist,pIgnoreIndexList,.indexes)
        for index = 1:1:indexes do indexes(index).Purge()
        if extent.Has("%OnAfterPurgeIndices") $$$ThrowOnError(..%OnAfterPurgeIndices(idxlist))
    } catch error {
        return error.AsStatus()
    }
    quit $$$OK
}

/// Locks the node of an object, whether it exists or not.
ClassMethod %LockId(id As %String, shared As %Boolean = 0, timeout As %Integer = "") As %Status
{
    quit ..#%LAYOUT.LockRow(id,shared,timeout)
}

ClassMethod %UnlockId(id As %String, shared As %Boolean = 0, immediate As %Boolean = 0) As %Status
{
    set extent = ..#%LAYOUT
    if 'extent.IsId(id) quit $$$ERROR($$$NullId,$classname())
    do extent.Unlock(extent.Node(id),$select(shared:"S",1:"")_$select(immediate:"I",1:""))
    quit $$$OK
}

/// Whether <method>%LockId</method> succeeds.
ClassMethod %GetLock(id As %String, shared As %Boolean = 0) As %Integer
{
    quit ''..%LockId(id,shared)
}

/// Locks the whole data global.
ClassMethod %LockExtent(shared As %Boolean = 0) As %Status
{
    quit ..#%LAYOUT.LockExtent(shared)
}

ClassMethod %UnlockExtent(shared As %Boolean = 0, immediate As %Boolean = 0) As %Status
{
    set extent = ..#%LAYOUT
    do extent.Unlock(extent.Home,$select(shared:"S",1:"")_$select(immediate:"I",1:""))
    quit $$$OK
}

/// Takes an exclusive lock on this object for "e", or a shared one for "s".
Method %AcquireLock(locktype As %String = "") As %Status [ Private ]
{
    if '$listfind($listbuild("e","s"),locktype) quit $$$ERROR($$$LockTypeInvalid,locktype)
    quit ..%LockId(..%Id(),locktype="s")
}

Method %ReleaseLock(locktype As %String = "") As %Status [ Private ]
{
    if '$listfind($listbuild("e","s"),locktype) quit $$$ERROR($$$LockTypeInvalid,locktype)
    quit ..%UnlockId(..%Id(),locktype="s")
}

Method %ConcurrencyGet() As %Integer [ Internal ]
{
    quit $select(i%"%%Level"="":..#%LAYOUT.Concurrency(-1),1:i%"%%Level")
}

/// Takes the lock that a concurrency keeps, and gives up any other.
Method %ConcurrencySet(concurrency As %Integer) As %Status [ Internal ]
{
    if concurrency'?1N || (concurrency>4) quit $$$ERROR($$$ConcurrencyValueInvalid)
    set lock = ""
    if (concurrency>2) && (i%"%%Id"'="") {
        set extent = ..#%LAYOUT, status = extent.LockRow(i%"%%Id",concurrency=3)
        if 'status quit status
        set lock = ##class(%Storage.Lock).%New(extent.Node(i%"%%Id"),concurrency=3)
        if i%"%%Lock"="" do ##class(%Core.Storage).Pin($this)
    }
    set i%"%%Level" = concurrency, i%"%%Lock" = lock
    quit $$$OK
}

Method %UpgradeConcurrency(concurrency As %Integer = 0) As %Status
{
    quit $select(concurrency>..%Concurrency:..%ConcurrencySet(concurrency),1:$$$OK)
}

Method %DowngradeConcurrency(concurrency As %Integer = 0) As %Status
{
    quit $select(concurrency<..%Concurrency:..%ConcurrencySet(concurrency),1:$$$OK)
}

/// The GUID of an object, if it has one.
ClassMethod %GUID(oid As %ObjectIdentity = "", pDeepSearch As %Integer = 0) As %String
{
    set oid = $classmethod(..%ClassIn(oid),"%ComposeOid",$listget(oid))
    quit $select(oid="":"",1:$get(^OBJ.GUID(1,##class(%GUID).%Key(oid))))
}

/// Gives an object this GUID or a new one, and returns it.
ClassMethod %GUIDSet(oid As %ObjectIdentity, guid As %String = "") As %String
{
    set oid = $classmethod(..%ClassIn(oid),"%ComposeOid",$listget(oid))
    quit $select(oid="":"",1:##class(%GUID).%Assign(oid,guid))
}

/// The ID of each object, and the properties that <parameter>EXTENTQUERYSPEC</parameter> names.
Query Extent() As %Query(ROWSPEC = "ID")
{
}

ClassMethod ExtentExecute(ByRef qHandle As %Binary) As %Status
{
    do ..#%LAYOUT.ListIds(.qHandle)
    set qHandle = 0
    quit $$$OK
}

ClassMethod ExtentFetch(ByRef qHandle As %Binary, ByRef Row As %List, ByRef AtEnd As %Integer = 0) As %Status
{
    set qHandle = qHandle+1, AtEnd = '$data(qHandle(qHandle),id), Row = ""
    if AtEnd quit $$$OK
    set Row = $listbuild(id), columns = $listfromstring($translate(..#EXTENTQUERYSPEC," ")), pointer = 0
    while $listnext(columns,pointer,column) {
        set Row = Row_$listbuild(..#%LAYOUT.StoredValue(id,$piece(column,":")))
    }
    quit $$$OK
}

ClassMethod ExtentClose(ByRef qHandle As %Binary) As %Status
{
    kill qHandle
    quit $$$OK
}

/// Called when it has been validated, before it is written.
Method %OnBeforeSave(insert As %Boolean) As %Status [ Abstract, Private ]
{
}

/// Called when it has been written, inside the transaction.
Method %OnAfterSave(insert As %Boolean) As %Status [ Abstract, Private ]
{
}

/// Called if it was written by a save that then failed.
Method %OnRollBack() As %Status [ Abstract, Private ]
{
}

/// Called when it has been read anew.
Method %OnReload() As %Status [ Abstract, Private ]
{
}

/// Called before a deletion. An error stops it.
ClassMethod %OnDelete(oid As %ObjectIdentity) As %Status [ Abstract, Private ]
{
}

/// Called after a deletion, inside the transaction.
ClassMethod %OnAfterDelete(oid As %ObjectIdentity) As %Status [ Abstract, Private ]
{
}

/// Called at the end of <method>%Save</method>. Its errors are discarded, as are those of the next two.
ClassMethod %OnSaveFinally(oref As %ObjectHandle, status As %Status) [ Abstract ]
{
}

ClassMethod %OnOpenFinally(oid As %ObjectIdentity, status As %Status) [ Abstract ]
{
}

ClassMethod %OnDeleteFinally(oid As %ObjectIdentity, status As %Status) [ Abstract ]
{
}

ClassMethod %OnBeforeBuildIndices(ByRef indexlist As %List = "") As %Status [ Abstract, Private ]
{
}

ClassMethod %OnAfterBuildIndices(indexlist As %List = "") As %Status [ Abstract, Private ]
{
}

ClassMethod %OnBeforePurgeIndices(ByRef indexlist As %List = "") As %Status [ Abstract, Private ]
{
}

ClassMethod %OnAfterPurgeIndices(indexlist As %List = "") As %Status [ Abstract, Private ]
{
}

}
