Class T.Thing Extends %RegisteredObject
{
Property Name;
Property Next;
Method %OnNew(name, next = "") As %Status [ Private ]
{
    if name="" quit $$$ERROR($$$GeneralError,"no name")
    set ..Name = name, ..Next = next
    quit $$$OK
}
Method %OnClose() As %Status [ Private ] { write "<",..Name,">" quit $$$OK }
ClassMethod Scoped() { set local = ..%New("scoped") write "in" }
ClassMethod Fail() { set local = ..%New("failed") throw ##class(%Exception.General).%New("x") }
}
