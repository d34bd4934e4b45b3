/// Lets a persistent or a serial class make instances with random values.
Class %Library.Populate [ Abstract ]
{

/// Tries to save so many, and tells how many it has. If <var>objects</var> is true it gets each, under its number.
ClassMethod Populate(count As %Integer = 10, verbose As %Integer = 0, DeferIndices As %Integer = 1, ByRef objects As %Integer = 0, tune As %Integer = 1, deterministic As %Integer = 0) As %Integer
{
    if deterministic set seed = $system.Process.RandomSeed(1)
    set populator = ##class(%Core.Populator).%New(), saved = 0
    for number = 1:1:count {
        set object = ..%New(), status = populator.Fill(object)
        if status set status = object.%Save()
        if status set saved = saved+1
        if status && objects set objects(saved) = object
        if verbose write !,$select(status:"Saved "_object.%Id(),1:$system.Status.GetErrorText(status))
    }
    if deterministic do $system.Process.RandomSeed(seed)
    quit saved
}

/// One instance of a serial class.
ClassMethod PopulateSerial() As %SerialObject
{
    set object = ..%New()
    $$$ThrowOnError(##class(%Core.Populator).%New().Fill(object))
    quit object
}

/// Called when an instance has its values. If this fails it is not saved.
Method OnPopulate() As %Status [ Abstract ]
{
}

}
