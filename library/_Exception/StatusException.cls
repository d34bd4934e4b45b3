/// An exception that carries a status. One made with <method>%New</method> has the error's code, and as its data a
/// <code>$LIST</code> of the error's arguments.
Class %Exception.StatusException Extends %Exception.AbstractException
{

Property Status As %Status;

/// An exception with the text, code and arguments of the status's first error.
ClassMethod CreateFromStatus(pSC As %Status) As %Exception.AbstractException
{
    set error = $listget($system.Status.Errors(pSC))
    set exception = ..%New($system.Status.GetOneErrorText(pSC),$listget(error),"",$list(error,2,9))
    set exception.Status = pSC
    quit exception
}

/// Throws a status that reports an interrupt or a failure of the database, and gives any other as an exception.
ClassMethod ThrowIfInterrupt(sc As %Status) As %Exception.AbstractException
{
    set exception = ..CreateFromStatus(sc)
    if exception.Code=$$$Interrupt throw exception
    if exception.Code'=$$$ObjectScriptError quit exception
    for name = "<INTERRUPT>","<FILEFULL>","<DATABASE>","<DISKHARD>" {
        if $listget(exception.Data)[name throw exception
    }
    quit exception
}

ClassMethod ThrowIfError(status As %Status) [ Internal ]
{
    if 'status throw ..CreateFromStatus(status)
}

Method OnAsStatus() As %Status [ Private ]
{
    if ..Status'="" quit ..Status
    quit "0 "_$listbuild($listbuild(..Code)_$select($listvalid(..Data):..Data,1:$listbuild(..Data)))
}

/// The text of the status.
Method DisplayString(pLevel As %Integer = 0) As %String
{
    quit $system.Status.GetErrorText(..OnAsStatus())
}

}
