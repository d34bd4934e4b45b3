/// A storage definition that a class declares or inherits.
Class %Dictionary.CompiledStorage Extends (%Dictionary.StorageDefinition, %Compiler.Dictionary.CompiledMember) [ Inheritance = right ]
{

}
