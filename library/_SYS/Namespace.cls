/// There is one namespace.
Class %SYS.Namespace [ Abstract ]
{

/// Whether the name is its own.
ClassMethod Exists(NamespaceName As %String) As %Boolean
{
    quit $zconvert(NamespaceName,"U")=$namespace
}

/// Makes its name the one subscript of an array.
ClassMethod ListAll(Output array, ConvertImplicit As %Boolean = 1) As %Status
{
    kill array
    set array($namespace) = ""
    quit $$$OK
}

}
