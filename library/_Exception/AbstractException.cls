/// What THROW takes and CATCH gives.
Class %Exception.AbstractException Extends %RegisteredObject [ Abstract ]
{

Property Name As %String;

Property Code As %String;

Property Location As %String;

Property Data As %String;

/// The exception that led to this one.
Property InnerException As %Exception.AbstractException;

Method %OnNew(pName As %String = "", pCode As %String = "", pLocation As %String = "", pData As %String = "", pInnerException As %Exception.AbstractException = "") As %Status [ Private ]
{
    set i%Name = pName, i%Code = pCode, i%Location = pLocation, i%Data = pData, i%InnerException = pInnerException
    quit 1
}

/// A status for this exception, with that of the inner exception embedded.
Method AsStatus() As %Status
{
    if '$isobject(..InnerException) quit ..OnAsStatus()
    quit $$$EMBEDSC(..OnAsStatus(),..InnerException.AsStatus())
}

/// Override this to give a status of your own.
Method OnAsStatus() As %Status [ Private ]
{
    quit $$$ERROR($$$GeneralException,..Name,..Code,..Data)
}

/// The SQLCODE for this exception.
Method AsSQLCODE() As %Integer
{
    quit ..OnAsSQLCODE()
}

/// Override this to give an SQLCODE of your own.
Method OnAsSQLCODE() As %Integer [ Private ]
{
    quit $system.Status.StatusToSQLCODE(..OnAsStatus())
}

/// The message that goes with that SQLCODE.
Method AsSQLMessage() As %String
{
    quit ..OnAsSQLMessage()
}

/// Override this to give a message of your own.
Method OnAsSQLMessage() As %String [ Private ]
{
    do $system.Status.StatusToSQLCODE(..AsStatus(),.message)
    quit message
}

/// The old name of <method>AsSQLMessage</method>.
Method SQLMessageString(pLevel As %Integer = 0) As %String [ Deprecated ]
{
    quit ..AsSQLMessage()
}

/// Its name, code, place and data.
Method DisplayString(pLevel As %Integer = 0) As %String
{
    set text = ""
    for part = ..Name,..Code,..Location,..Data {
        if part'="" set text = text_$select(text="":"",1:" ")_part
    }
    quit text
}

/// Writes <method>DisplayString</method>, and that of each inner exception on a further line.
Method OutputToDevice(pLevel As %Integer = 0) As %Status
{
    write ..DisplayString(pLevel)
    if $isobject(..InnerException) {
        write !
        do ..InnerException.OutputToDevice(pLevel+1)
    }
    quit 1
}

/// The same, to a stream.
Method OutputToStream(pStream As %Stream.Object, pLevel As %Integer = 0) As %Status
{
    if '$isobject(..InnerException) quit pStream.Write(..DisplayString(pLevel))
    $$$QuitOnError(pStream.WriteLine(..DisplayString(pLevel)))
    quit ..InnerException.OutputToStream(pStream,pLevel+1)
}

/// Adds the exception to the application's error log, <code>^ERRORS(day,number)</code>.
Method Log() As %Status
{
    set now = $horolog, number = $increment(^ERRORS(+now))
    set ^ERRORS(+now,number,"*STACK",0,"V","$ZE") = ..DisplayString()
    set ^ERRORS(+now,number,"*STACK",0,"V","$H") = now
    set ^ERRORS(+now,number,"*STACK",0,"V","$J") = $job
    quit 1
}

}
