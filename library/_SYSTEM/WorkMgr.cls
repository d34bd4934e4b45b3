/// A queue of work that has no workers: each piece is done by this process, as it is queued.
Class %SYSTEM.WorkMgr Extends %RegisteredObject
{

/// How many other processes take part.
Property NumWorkers As %Integer [ InitialExpression = 0, ReadOnly ];

/// The errors since the last wait.
Property Status As %Status [ InitialExpression = 1, Private ];

/// The old form of <method>%New</method>.
ClassMethod Initialize(qspec As %String = "", ByRef sc As %Status, numberjobs As %Integer = "", category As %String = "") As %SYSTEM.WorkMgr
{
    set sc = $$$OK
    quit ..%New()
}

/// <var>work</var> is <code>##class(Name).Method</code>, <code>..Method</code> of the caller's class, or
/// <code>$$label^routine</code>, which give a status; or <code>label^routine</code>, or a method after <code>=</code>, which do not.
Method Queue(work As %String, args...) As %Status
{
    do ..Perform(..Qualified(work),args...)
    quit $$$OK
}

/// The same, and then <var>callback</var> is called with the same arguments, and with the status in <var>%status</var>.
Method QueueCallback(work As %String, callback As %String = "", args...) As %Status
{
    new %status, %workqueue
    set %workqueue = $this, %status = ..Perform(..Qualified(work),args...)
    if callback'="" do ..Perform(..Qualified(callback),args...)
    quit $$$OK
}

/// Gives the errors of the work, if it has had any.
Method Sync(qspec As %String = "", ByRef errorlog As %String) As %Status
{
    set status = ..Status, ..Status = $$$OK
    if 'status do $system.Status.DecomposeStatus(status,.errorlog,"-d")
    quit status
}

/// The old name of <method>Sync</method>.
Method WaitForComplete(qspec As %String = "", ByRef errorlog As %String) As %Status
{
    quit ..Sync(qspec,.errorlog)
}

/// Puts in the class of the method that is two levels up.
ClassMethod Qualified(work As %String) As %String [ Private ]
{
    set start = 1+($extract(work)="=")
    if $extract(work,start,start+1)=".." set $extract(work,start) = "##class("_$piece($piece($stack($stack-2,"PLACE"),"^",2)," ")_")"
    quit work
}

Method Perform(work As %String, args...) As %Status [ Private ]
{
    set status = $$$OK
    try {
        if "#$"[$extract(work) {
            set status = $xecute("(args...) quit "_work_"(args...)",args...)
        } else {
            set status = $xecute("(args...) do "_$piece(work,"=",*)_"(args...) quit 1",args...)
        }
    } catch exception {
        set status = exception.AsStatus()
    }
    set ..Status = $$$ADDSC(..Status,status)
    quit status
}

}
