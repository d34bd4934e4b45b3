/// What the system classes need of the process.
Class %Core.System [ Abstract ]
{

/// Raises the error for what mlite lacks.
ClassMethod Refuse(what As %String) [ CodeMode = native ]
{
}

/// Runs a line as ZSYSTEM does, and gives its exit status.
ClassMethod Shell(line As %String) As %Integer [ CodeMode = native ]
{
}

ClassMethod Halt(status As %Integer) [ CodeMode = native ]
{
}

/// The local zone's seconds east of UTC, so many seconds after 1970 began.
ClassMethod Offset(time As %Integer) As %Integer [ CodeMode = native ]
{
}

/// Throws a system error, such as <code>&lt;ILLEGAL VALUE&gt;</code>.
ClassMethod Raise(name As %String, data As %String = "")
{
    throw ##class(%Exception.SystemException).%New(name,,,data)
}

}
