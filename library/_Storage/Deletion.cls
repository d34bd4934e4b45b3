/// One <code>%DeleteId</code>, with the deletions that it cascades to.
Class %Storage.Deletion Extends %Storage.Transaction
{

/// The rows that are on their way out, under their extent's root and their ID, so that a cycle ends.
Property Doomed [ MultiDimensional ];

ClassMethod Delete(extent As %Storage.Extent, id As %String, concurrency As %Integer) As %Status
{
    set deletion = ..%New()
    try {
        set concurrency = extent.Concurrency(concurrency)
        if extent.ClassOf(id)="" return $$$ERROR($$$DeleteObjectNotFound,extent.Class,id)
        do deletion.Begin(), deletion.Remove(extent,id,concurrency)
        tcommit
    } catch error {
        if deletion.Level do deletion.Abandon()
        return error.AsStatus()
    }
    quit $$$OK
}

Method Remove(extent As %Storage.Extent, id As %String, concurrency As %Integer = 1)
{
    quit:$data(i%Doomed(extent.Root,id))
    set i%Doomed(extent.Root,id) = ""
    if concurrency do extent.Hold(extent.Node(id))
    set class = extent.ClassOf(id), oid = $listbuild(id,class)
    if class="" $$$ThrowStatus($$$ERROR($$$DeleteObjectNotFound,extent.Class,id))
    if $parameter(class,"READONLY") $$$ThrowStatus($$$ERROR($$$ClassIsReadOnly,class))
    set extent = $parameter(class,"%LAYOUT"), rules = extent.Rules()
    if extent.Has("%OnDelete") do ..Check($classmethod(class,"%OnDelete",oid))
    do extent.Read(id,.row), rules.Pull($this,"BEFORE","DELETE",id,.row,.row), rules.ReleaseReferrers($this,id,.row)
    // The callback, a trigger or a referrer may have saved it since.
    if extent.Read(id,.latest) do extent.Erase(id,.latest)
    if extent.Has("%OnAfterDelete") do ..Check($classmethod(class,"%OnAfterDelete",oid))
    do rules.Pull($this,"AFTER","DELETE",id,.row,.row)
}

}
