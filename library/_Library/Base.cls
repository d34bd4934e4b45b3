/// The methods that every class has.
Class %Library.Base [ Abstract ]
{

/// The class's name, and with <var>fullname</var> its package too.
ClassMethod %ClassName(fullname As %Boolean = 0) As %String [ CodeMode = native ]
{
}

ClassMethod %PackageName() As %String
{
    quit $piece($classname(),".",1,*-1)
}

/// Whether this is that class, or descends from it by first superclasses alone.
ClassMethod %IsA(isclass As %String) As %Integer [ CodeMode = native ]
{
}

/// Whether this is that class, or descends from it in any way.
ClassMethod %Extends(isclass As %String) As %Integer [ CodeMode = native ]
{
}

ClassMethod %GetParameter(paramname As %String = "") As %String
{
    quit $parameter($classname(),paramname)
}

}
