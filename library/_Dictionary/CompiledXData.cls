/// A block of XData that a class declares or inherits.
Class %Dictionary.CompiledXData Extends (%Dictionary.XDataDefinition, %Compiler.Dictionary.CompiledMember) [ Inheritance = right ]
{

}
