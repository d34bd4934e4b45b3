Class Far.Hook Extends %Projection.AbstractProjection
{

Projection Own As Far.Hook(WORD = "hello");

ClassMethod CreateProjection(classname As %String, ByRef parameters As %String, modified As %String, qstruct) As %Status
{
    write "create ",classname," ",parameters("WORD"),!
    quit $$$OK
}

ClassMethod RemoveProjection(classname As %String, ByRef parameters As %String, recompile As %Boolean, modified As %String, qstruct) As %Status
{
    write "remove ",classname," ",recompile,!
    quit $$$OK
}

}
