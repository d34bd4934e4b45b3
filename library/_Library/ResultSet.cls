/// The older way to run a class query that is written in ObjectScript. SQL is not supported.
Class %Library.ResultSet Extends %RegisteredObject
{

Property ClassName As %String;

Property QueryName As %String;

/// The current row, by the names of its columns.
Property Data As %String [ MultiDimensional ];

Property %Rows As %SQL.ClassQueryResultSet [ Internal, Private ];

/// It takes "class:query".
Method %OnNew(initvalue As %String = "") As %Status [ Private ]
{
    set ..ClassName = $piece(initvalue,":"), ..QueryName = $piece(initvalue,":",2)
    quit $$$OK
}

Method Prepare(arguments...) As %Status
{
    do ##class(%Core.System).Refuse("SQL")
}

Method QueryIsValid() As %Boolean
{
    quit ''##class(%SQL.ClassQueryResultSet).%Check(..ClassName,..QueryName)
}

Method Execute(arguments...) As %Status
{
    do ..Close()
    set status = ##class(%SQL.ClassQueryResultSet).%Check(..ClassName,..QueryName)
    if 'status quit status
    quit ..%Result().%OpenCursor(arguments...)
}

Method %Result() As %SQL.ClassQueryResultSet [ Internal, Private ]
{
    if i%%Rows="" {
        $$$ThrowOnError(##class(%SQL.ClassQueryResultSet).%Check(..ClassName,..QueryName))
        set i%%Rows = ##class(%SQL.ClassQueryResultSet).%New(..ClassName,..QueryName)
    }
    quit i%%Rows
}

/// Goes to the next row, and tells whether there is one.
Method Next(ByRef sc As %Status) As %Boolean
{
    kill i%Data
    if '..%Result().%Next(.sc) quit 0
    for number = 1:1:..GetColumnCount() set i%Data(..GetColumnName(number)) = ..GetData(number)
    quit 1
}

Method Close() As %Status
{
    set rows = i%%Rows, i%%Rows = ""
    quit $select(rows="":$$$OK,1:rows.%CloseCursor())
}

Method GetData(n As %Integer) As %String
{
    quit ..%Result().%GetData(n)
}

/// A column by its name, or the empty string if there is no such one.
Method Get(name As %String) As %String
{
    for number = 1:1:..GetColumnCount() {
        if $zconvert(..GetColumnName(number),"U")=$zconvert(name,"U") return ..GetData(number)
    }
    quit ""
}

Method GetDataByName(name As %String) As %String
{
    quit ..Get(name)
}

Method GetColumnCount() As %Integer
{
    quit ..%Result().%ResultColumnCount
}

Method GetColumnName(n As %Integer) As %String
{
    quit ..%Result().%ColumnName(n)
}

Method %Execute(arguments...) As %Status
{
    quit ..Execute(arguments...)
}

Method %Next(ByRef sc As %Status) As %Boolean
{
    quit ..Next(.sc)
}

Method %Get(name As %String) As %String
{
    quit ..%Result().%Get(name)
}

Method %GetData(colnbr As %Integer) As %String
{
    quit ..GetData(colnbr)
}

Method %DispatchGetProperty(name As %String) As %String [ Internal ]
{
    if $extract(name)="%" quit $property(..%Result(),name)
    quit ..%Get(name)
}

}
