Class T.Relay Extends %RegisteredObject
{
Method %OnNew(ByRef given) As %Status { set given = $get(given(1))_"!", given(2) = 2 quit $$$OK }
ClassMethod Change(ByRef first, second) { write $get(first(1)),! set first = "new", first(2) = "two", second = 9 kill first(1) }
ClassMethod Pass(args...) { do ..Change(args...) write args(1)," ",args(1,2),! }
ClassMethod Twice(args...) { set args(1,1) = "own" do ..Pass(args...) }
ClassMethod Assign(args...) { set args(1) = 5 kill args(2) }
ClassMethod Fail(args...) { set args(1) = "set" throw ##class(%Exception.General).%New() }
ClassMethod %DispatchClassMethod(class, method, args...) { do $classmethod(class,"Change",args...) }
}
