/// Special variables, as methods.
Class %SYSTEM.SYS [ Abstract ]
{

ClassMethod Horolog() As %String
{
    quit $horolog
}

ClassMethod ProcessID() As %String
{
    quit $job
}

ClassMethod NameSpace() As %String
{
    quit $namespace
}

ClassMethod TimeStamp() As %String
{
    quit $ztimestamp
}

ClassMethod TimeZone() As %Integer
{
    quit $ztimezone
}

/// The limit on a string.
ClassMethod MaxLocalLength() As %Integer [ CodeMode = native ]
{
}

}
