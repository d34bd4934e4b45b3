/// An index that a class declares or inherits.
Class %Dictionary.CompiledIndex Extends (%Dictionary.IndexDefinition, %Compiler.Dictionary.CompiledMember) [ Inheritance = right ]
{

}
