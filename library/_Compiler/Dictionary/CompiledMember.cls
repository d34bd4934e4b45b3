/// A member as a class has it once it is compiled.
Class %Compiler.Dictionary.CompiledMember Extends %Compiler.Dictionary.Compiled [ Abstract ]
{

/// The nearest class that declares it.
Property Origin As %RawString [ Calculated ];

Method OriginGet() As %String
{
    quit ..%Keyword("Origin")
}

Method %Keyword(keyword As %String) As %String [ Internal, Private ]
{
    quit ##class(%Compiler.Keywords).OfMember(..#VIEW,..%Class,..#KIND,..%Member,keyword)
}

}
