/// What the generators of a project's own adaptors ask about a property's type.
Class %Compiler.XML.Generator.Adaptor [ Abstract ]
{

/// LITERAL, CSTREAM, BSTREAM, OBJPERSISTENT, OBJSERIAL or OBJREGISTERED, for a class and its ClassType.
ClassMethod TypeToMembercat(type As %String, typecat As %String, Output mixed As %Boolean) As %String
{
    set mixed = 0
    if typecat="stream" quit $select($classmethod(type,"IsCharacter"):"CSTREAM",1:"BSTREAM")
    quit $case(typecat,"datatype":"LITERAL","persistent":"OBJPERSISTENT","serial":"OBJSERIAL",:"OBJREGISTERED")
}

/// Sets a node under the name of the class, and of each of its ancestors.
ClassMethod SequenceClass(class As %String, ByRef sequence) As %Status
{
    set lineage = ##class(%Core.Class).Lineage(class)
    for place = 1:1:$listlength(lineage) set sequence($list(lineage,place)) = place
    quit 1
}

/// Gives each of a property's parameters under its name.
ClassMethod getPropertyParameters(class As %String, property As %String, Output parameters)
{
    kill parameters
    set names = ##class(%Core.Class).TypeParameters(class,property), pointer = 0
    while $listnext(names,pointer,name) {
        set parameters(name) = ##class(%Core.Class).TypeParameter(class,property,name)
    }
}

/// Whether a property has a method such as <code>IsValid</code>. If so, <var>code</var> calls it with <var>argument</var>.
ClassMethod getSingleLine(class As %String, property As %String, type As %String, method As %String, ByRef parameters, argument As %String, Output code As %String) As %Boolean
{
    set name = property_method, code = ""
    if ##class(%Compiler.Validation).Has(class,property,method) {
        set code = ".."_$$$QN(name)_"("_argument_")"
    } elseif ##class(%Core.Class).Origin(type,"Method",method)'="" && (type'=##class(%Core.Class).Type(class,"Property",property)) {
        set code = "##class("_type_")."_method_"("_argument_")"
    }
    quit code'=""
}

}
