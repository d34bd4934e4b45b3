/// Runs class queries that are written in ObjectScript. SQL is not supported.
Class %SQL.Statement Extends %RegisteredObject
{

/// The class and the query.
Property %Prepared As %List [ Internal, Private ];

Method %PrepareClassQuery(pClassName As %String = "", pQueryName As %String = "", checkPriv As %Boolean = 1) As %Status
{
    set status = ##class(%SQL.ClassQueryResultSet).%Check(pClassName,pQueryName)
    set i%%Prepared = $select(status:$listbuild(pClassName,pQueryName),1:"")
    quit status
}

Method %Execute(arguments...) As %SQL.StatementResult
{
    if i%%Prepared="" {
        set result = ##class(%SQL.StatementResult).%New(), result.%SQLCODE = -400, result.%Message = "No query has been prepared"
        quit result
    }
    quit ##class(%SQL.ClassQueryResultSet).%Run($list(i%%Prepared),$list(i%%Prepared,2),arguments...)
}

Method %Prepare(arguments...) As %Status
{
    do ##class(%Core.System).Refuse("SQL")
}

ClassMethod %ExecDirect(arguments...) As %SQL.StatementResult
{
    do ##class(%Core.System).Refuse("SQL")
}

}
