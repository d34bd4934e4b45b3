/// A property or a relationship that a class declares or inherits.
Class %Dictionary.CompiledProperty Extends (%Dictionary.PropertyDefinition, %Compiler.Dictionary.CompiledMember) [ Inheritance = right ]
{

/// The class of its value, which for a collection is not that of the elements.
Property RuntimeType As %RawString [ Calculated ];

Method RuntimeTypeGet() As %String
{
    quit ..%Keyword("RuntimeType")
}

}
