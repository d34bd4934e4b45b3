/// A lock that is given up when the last reference to this goes.
Class %SYSTEM.AutoLock Extends %RegisteredObject
{

/// The name with its type, as LOCK takes them.
Property Argument As %String [ Private ];

/// Takes a lock of a type, such as "S". The result is empty if the seconds run out first.
ClassMethod Lock(lock As %String, args As %String = "", timeout As %Integer = 0) As %SYSTEM.AutoLock
{
    set argument = lock_$select(args="":"",1:"#"_$$$QUOTE(args))
    lock @("+"_argument_":"_+timeout)
    if '$test quit ""
    set held = ..%New(), held.Argument = argument
    quit held
}

Method %OnClose() As %Status [ Private ]
{
    if ..Argument'="" lock @("-"_..Argument)
    quit $$$OK
}

}
