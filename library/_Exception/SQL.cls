/// An exception whose code is an SQLCODE, and whose data is the message that goes with it.
Class %Exception.SQL Extends %Exception.AbstractException
{

/// An exception for an SQLCODE and its message.
ClassMethod CreateFromSQLCODE(pSQLCODE As %Integer, pMessage As %String = "") As %Exception.SQL
{
    quit ..%New("SQLCODE",pSQLCODE,"",pMessage)
}

Method OnAsStatus() As %Status [ Private ]
{
    quit $$$ERROR($$$SQLCode,..Code,..Data)
}

}
