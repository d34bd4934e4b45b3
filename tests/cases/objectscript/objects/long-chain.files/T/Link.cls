Class T.Link Extends %RegisteredObject
{
Property Next;
Method %OnClose() As %Status { set %closed = %closed+1 quit $$$OK }
}
