/// A foreign key as it is written. Each property is the keyword of its name.
Class %Dictionary.ForeignKeyDefinition Extends %Compiler.Dictionary.Member
{

Parameter KIND = "ForeignKey";

Property NoCheck As %Boolean [ InitialExpression = 0 ];
Property OnDelete As %RawString [ InitialExpression = "noaction" ];
Property OnUpdate As %RawString [ InitialExpression = "noaction" ];
Property Properties As %RawString;
Property ReferencedClass As %RawString;
Property ReferencedKey As %RawString;
Property SqlName As %RawString;

}
