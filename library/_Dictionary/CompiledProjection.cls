/// A projection that a class declares or inherits.
Class %Dictionary.CompiledProjection Extends (%Dictionary.ProjectionDefinition, %Compiler.Dictionary.CompiledMember) [ Inheritance = right ]
{

}
