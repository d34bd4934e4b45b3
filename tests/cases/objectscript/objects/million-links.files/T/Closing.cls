Class T.Closing Extends T.Plain
{
Method %OnClose() As %Status { set %closed = %closed+1 quit $$$OK }
}
