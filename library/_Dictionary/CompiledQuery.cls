/// A query that a class declares or inherits.
Class %Dictionary.CompiledQuery Extends (%Dictionary.QueryDefinition, %Compiler.Dictionary.CompiledMember) [ Inheritance = right ]
{

/// <code>$listbuild(name,type,passing,default)</code> for each formal.
Property FormalSpecParsed As %RawString [ Calculated ];

Method FormalSpecParsedGet() As %String
{
    quit ..%Keyword("FormalSpecParsed")
}

}
