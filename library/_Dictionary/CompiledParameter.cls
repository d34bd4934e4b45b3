/// A class parameter that a class declares or inherits.
Class %Dictionary.CompiledParameter Extends (%Dictionary.ParameterDefinition, %Compiler.Dictionary.CompiledMember) [ Inheritance = right ]
{

}
