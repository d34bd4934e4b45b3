/// A projection as it is written. Each property is the keyword of its name.
Class %Dictionary.ProjectionDefinition Extends %Compiler.Dictionary.TypedMember
{

Parameter KIND = "Projection";

Parameter IMPLIED = "Type";

Property NotInheritable As %Boolean [ InitialExpression = 0 ];
Property Type As %RawString;

}
