Class Shop.Stock
{

Query Squares(most As %Integer) As %Query(ROWSPEC = "N:%Integer,Square:%Numeric(SCALE=0,MINVAL=0)")
{
}

ClassMethod SquaresExecute(ByRef handle As %Binary, most As %Integer) As %Status
{
    if most<0 quit $$$ERROR($$$GeneralError,"negative")
    set handle = 0, handle("most") = most
    quit $$$OK
}

ClassMethod SquaresFetch(ByRef handle As %Binary, ByRef row As %List, ByRef isAtEnd As %Integer = 0) As %Status
{
    if $increment(handle)>handle("most") set isAtEnd = 1, row = "" quit $$$OK
    set row = $listbuild(handle,handle**2)
    quit $$$OK
}

ClassMethod SquaresClose(ByRef handle As %Binary) As %Status
{
    write "(closed)"
    quit $$$OK
}

Query All() As %SQLQuery
{
    SELECT 1
}

}
