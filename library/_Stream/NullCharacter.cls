/// A stream that takes any write, and stays empty.
Class %Stream.NullCharacter Extends %AbstractStream
{

Method Read(ByRef len As %Integer = 32000, ByRef sc As %Status) As %String
{
    set len = -1, sc = $$$OK
    quit ""
}

Method Write(data As %String = "") As %Status
{
    quit $$$OK
}

Method MoveToEnd() As %Status
{
    quit $$$OK
}

Method SizeGet() As %Integer
{
    quit 0
}

}
