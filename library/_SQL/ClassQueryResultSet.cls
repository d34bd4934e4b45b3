/// The rows of a class query that is written in ObjectScript, as methods that end in Execute, Fetch and Close.
/// Each column of the current row is a property too.
Class %SQL.ClassQueryResultSet Extends %SQL.StatementResult
{

Property %Class As %String [ Internal, Private ];

Property %Query As %String [ Internal, Private ];

/// The query's own state.
Property %Handle As %String [ Internal, MultiDimensional, Private ];

Property %IsOpen As %Boolean [ InitialExpression = 0, Internal, Private ];

Property %Row As %List [ Internal, Private ];

/// A list of the columns' names, and under each name in upper case its number.
Property %Columns As %List [ Internal, MultiDimensional, Private ];

/// Whether a class has such a query.
ClassMethod %Check(class As %String, query As %String) As %Status [ Internal ]
{
    if '##class(%Core.Class).Exists(class) quit $$$ERROR($$$ClassDoesNotExist,class)
    if ##class(%Core.Class).Origin(class,"Query",query)="" quit $$$ERROR($$$QueryDoesNotExist,class_":"_query)
    if ##class(%Core.Class).Type(class,"Query",query)="%Library.SQLQuery" {
        do ##class(%Core.System).Refuse("SQL, in which the query "_class_":"_query_" is written,")
    }
    quit $$$OK
}

/// The rows of a query that the class has.
ClassMethod %Run(class As %String, query As %String, arguments...) As %SQL.ClassQueryResultSet [ Internal ]
{
    set result = ..%New(class,query)
    do result.%OpenCursor(arguments...)
    quit result
}

Method %OnNew(class As %String, query As %String) As %Status [ Private ]
{
    set status = ..%Check(class,query)
    if 'status quit status
    set i%%Class = class, i%%Query = query, i%%Columns = ""
    set columns = ##class(%Core.Class).TypeParameter(class,query,"ROWSPEC","Query")
    if query="Extent", $parameter(class,"EXTENTQUERYSPEC")'="" set columns = columns_","_$parameter(class,"EXTENTQUERYSPEC")
    // The parameters of a column's type may have commas.
    set columns = ##class(%Regex.Matcher).%New("\([^)]*\)",columns).ReplaceAll("")
    for number = 1:1:$select(columns="":0,1:$length(columns,",")) {
        set name = $zstrip($piece($piece(columns,",",number),":"),"<>W")
        set i%%Columns = i%%Columns_$listbuild(name), i%%Columns(" "_$zconvert(name,"U")) = number
    }
    set ..%ResultColumnCount = $listlength(i%%Columns)
    quit $$$OK
}

Method %OnClose() As %Status [ Private ]
{
    quit ..%CloseCursor()
}

/// Runs the query from its start.
Method %OpenCursor(arguments...) As %Status [ Internal ]
{
    do ..%CloseCursor()
    kill i%%Handle
    set status = $classmethod(i%%Class,i%%Query_"Execute",.i%%Handle,arguments...)
    set i%%IsOpen = ''status, ..%ROWCOUNT = 0, ..%SQLCODE = 0
    quit ..%Noted(status)
}

Method %Noted(status As %Status) As %Status [ Internal, Private ]
{
    if 'status set ..%SQLCODE = -400, ..%Message = $system.Status.GetErrorText(status)
    quit status
}

Method %CloseCursor() As %Status
{
    if 'i%%IsOpen quit $$$OK
    set i%%IsOpen = 0
    if '##class(%Core.Object).Implements(i%%Class,i%%Query_"Close") quit $$$OK
    quit $classmethod(i%%Class,i%%Query_"Close",.i%%Handle)
}

/// Goes to the next row, and tells whether there is one.
Method %Next(ByRef sc As %Status) As %Boolean
{
    set sc = $$$OK, row = "", isAtEnd = 'i%%IsOpen
    if 'isAtEnd set sc = ..%Noted($classmethod(i%%Class,i%%Query_"Fetch",.i%%Handle,.row,.isAtEnd))
    // A query may give its last row together with the news of its end.
    set i%%Row = $select(sc:row,1:""), hasRow = sc && ('isAtEnd || (row'=""))
    if isAtEnd || 'sc do ..%CloseCursor()
    if hasRow {
        set ..%ROWCOUNT = ..%ROWCOUNT+1
    } elseif '..%SQLCODE {
        set ..%SQLCODE = 100
    }
    quit hasRow
}

/// The same, and gives the row as a list.
Method %GetRow(ByRef Row As %List, ByRef sc As %Status) As %Boolean
{
    set hasRow = ..%Next(.sc), Row = i%%Row
    quit hasRow
}

Method %GetData(colnbr As %Integer) As %String
{
    quit $listget(i%%Row,colnbr)
}

/// A column by its name, in any case.
Method %Get(colname As %String = "") As %String
{
    if '$data(i%%Columns(" "_$zconvert(colname,"U")),number) {
        do ##class(%Core.System).Raise("<PROPERTY DOES NOT EXIST>",colname_","_i%%Class_":"_i%%Query)
    }
    quit $listget(i%%Row,number)
}

Method %DispatchGetProperty(name As %String) As %String [ Internal ]
{
    quit ..%Get(name)
}

Method %ColumnName(number As %Integer) As %String [ Internal ]
{
    quit $listget(i%%Columns,number)
}

/// Writes the current row.
Method %Print(pDelimiter As %String = " ") As %Status
{
    write $listtostring(i%%Row,pDelimiter,1),!
    quit $$$OK
}

/// Writes the columns' names, and the rows that are left.
Method %Display(pDelimiter As %String = {$char(9)})
{
    write $listtostring(i%%Columns,pDelimiter),!
    while ..%Next() {
        do ..%Print(pDelimiter)
    }
    write !,..%ROWCOUNT," Rows(s) Affected"
}

}
