/// Makes a class of <code>%Dictionary</code> show what is inherited too, with the full names of types.
Class %Compiler.Dictionary.Compiled [ Abstract ]
{

Parameter VIEW = "%Core.Class";

/// It cannot be: a class is changed through its definition.
Method %Save(related As %Integer = 1) As %Status
{
    quit $$$ERROR($$$ClassIsReadOnly,$classname())
}

/// Nor can it be deleted.
ClassMethod %DeleteId(id As %String = "", concurrency As %Integer) As %Status
{
    quit $$$ERROR($$$ClassIsReadOnly,$classname())
}

}
