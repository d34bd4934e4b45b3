/// The result of a class's Extent query. A column is also a property of it.
Class %Storage.Rows Extends %RegisteredObject
{

/// 0, and 100 after the last row.
Property %SQLCODE As %Integer [ InitialExpression = 0 ];

Property %Message As %String;

/// How many rows have been fetched.
Property %ROWCOUNT As %Integer [ InitialExpression = 0 ];

Property %Class [ Private ];

Property %Handle [ MultiDimensional, Private ];

Property %Row [ Private ];

Method %OnNew(class As %String) As %Status [ Private ]
{
    set i%%Class = class, status = $classmethod(class,"ExtentExecute",.handle)
    merge i%%Handle = handle
    quit status
}

/// Moves to the next row, and tells whether there is one.
Method %Next(ByRef sc As %Status) As %Boolean
{
    set handle = ..%ROWCOUNT
    merge handle(handle+1) = i%%Handle(handle+1)
    set sc = $classmethod(i%%Class,"ExtentFetch",.handle,.row,.isAtEnd), i%%Row = row
    set ..%ROWCOUNT = ..%ROWCOUNT+'isAtEnd, ..%SQLCODE = 100*isAtEnd
    quit 'isAtEnd
}

/// A column, by its number from 1.
Method %GetData(column As %Integer) As %String
{
    quit $listget(i%%Row,column)
}

/// A column, by its name in any case.
Method %Get(name As %String) As %String
{
    set columns = $zconvert("ID,"_$translate($parameter(i%%Class,"EXTENTQUERYSPEC")," "),"U")
    for column = 1:1:$length(columns,",") {
        if $piece($piece(columns,",",column),":")=$zconvert(name,"U") return ..%GetData(column)
    }
    throw ##class(%Exception.SystemException).%New("<PROPERTY DOES NOT EXIST>",,,name)
}

Method %DispatchGetProperty(name As %String) As %String
{
    quit ..%Get(name)
}

}
