/// A class parameter as it is written. Each property is the keyword of its name.
Class %Dictionary.ParameterDefinition Extends %Compiler.Dictionary.Member
{

Parameter KIND = "Parameter";

Parameter IMPLIED = "Type,Expression";

Property Abstract As %Boolean [ InitialExpression = 0 ];
Property Constraint As %RawString;
Property Default As %RawString;
Property Encoded As %Boolean [ InitialExpression = 0 ];
Property Expression As %RawString;
Property Final As %Boolean [ InitialExpression = 0 ];
Property Flags As %RawString;
Property Type As %RawString;

}
