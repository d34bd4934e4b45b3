/// An object that can be stored: a <class>%Persistent</class> or a <class>%SerialObject</class>.
Class %Library.SwizzleObject Extends %RegisteredObject [ Abstract ]
{

/// The concurrency with which objects are opened and saved. If it is empty, the process's is used.
Parameter DEFAULTCONCURRENCY;

/// The row as it was last loaded or saved.
Property "%%Row" [ Internal, MultiDimensional, Private, Transient ];

/// Whether anything that is stored differs from what was last loaded or saved.
Method %IsModified() As %Integer
{
    if '$data(i%"%%Row") quit 1
    set layout = ..#%LAYOUT
    merge saved = i%"%%Row"
    do layout.Capture($this,.row,.saved,"")
    quit layout.Differ(.row,.saved)
}

/// Whether this or anything that would be saved with it is modified.
Method %ObjectModified() As %Integer
{
    quit ##class(%Storage.SaveSet).%New(1).IsAnyModified($this)
}

/// Has it count as modified until it is saved, or as not modified until it next changes.
Method %SetModified(value As %Boolean) As %Status
{
    merge saved = i%"%%Row"
    if value {
        set i%"%%Row"("%%MODIFIED") = 1
    } else {
        do ..#%LAYOUT.Capture($this,.row,.saved,"")
        kill i%"%%Row"
        merge i%"%%Row" = row
    }
    quit $$$OK
}

/// In <method>%OnAddToSaveSet</method>, has this object saved too. With <var>refresh</var>, what it refers to is looked at anew.
Method %AddToSaveSet(depth As %Integer = 3, refresh As %Integer = 0) As %Status
{
    if '$isobject($get(%objTX)) quit $$$ERROR($$$GeneralError,"%AddToSaveSet works only during a %Save")
    do %objTX.Add($this,refresh)
    quit $$$OK
}

/// In <method>%OnAddToSaveSet</method>, keeps this object from being saved.
Method %RemoveFromSaveSet() As %Status
{
    if $isobject($get(%objTX)) do %objTX.Remove($this)
    quit $$$OK
}

/// Called when a save reaches the object, before anything is validated. It may change this object and others.
Method %OnAddToSaveSet(depth As %Integer = 3, insert As %Integer = 0, callcount As %Integer = 0) As %Status [ Abstract, Private ]
{
}

/// Called when the object has been loaded. An error stops the opening.
Method %OnOpen() As %Status [ Abstract, Private ]
{
}

}
