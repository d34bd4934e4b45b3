/// A member whose type may have parameters.
Class %Compiler.Dictionary.TypedMember Extends %Compiler.Dictionary.Member [ Abstract ]
{

/// The values of the type's parameters, by name.
Property Parameters As %ArrayOfDataTypes;

Method ParametersGet() As %ArrayOfDataTypes
{
    if $isobject(i%Parameters) quit i%Parameters
    set i%Parameters = ##class(%ArrayOfDataTypes).%New(), pointer = 0
    set names = ##class(%Compiler.Keywords).Elements(..#VIEW,i%%Class,..#KIND,i%%Member,"Parameters")
    while $listnext(names,pointer,name) {
        // Only the compiled view works out an expression.
        do i%Parameters.SetAt(##class(%Core.Class).TypeParameter(i%%Class,i%%Member,name,..#KIND),name)
    }
    quit i%Parameters
}

Method %Parts() As %String [ Internal, Private ]
{
    set text = "", name = ""
    for {
        set value = ..Parameters.GetNext(.name)
        quit:name=""
        set text = text_"<Parameter name="""_$zconvert(name,"O","XML")_""" value="""_$zconvert(value,"O","XML")_"""/>"_$char(10)
    }
    quit text
}

}
