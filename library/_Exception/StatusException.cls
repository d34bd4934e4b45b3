/// An exception that carries a status.
Class %Exception.StatusException Extends %Exception.AbstractException
{

Property Status As %Status;

ClassMethod CreateFromStatus(pSC As %Status) As %Exception.AbstractException
{
    set exception = ..%New($system.Status.GetOneErrorText(pSC),$piece($system.Status.GetErrorCodes(pSC),","))
    set exception.Status = pSC
    quit exception
}

ClassMethod ThrowIfError(status As %Status) [ Internal ]
{
    if 'status throw ..CreateFromStatus(status)
}

Method AsStatus() As %Status
{
    quit $select(..Status="":##super(),1:..Status)
}

Method DisplayString(pLevel As %Integer = 0) As %String
{
    quit $system.Status.GetErrorText(..AsStatus())
}

}
