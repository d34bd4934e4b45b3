/// An index as it is written. Each property is the keyword of its name.
Class %Dictionary.IndexDefinition Extends %Compiler.Dictionary.TypedMember
{

Parameter KIND = "Index";

Parameter IMPLIED = "TypeClass";

Property Abstract As %Boolean [ InitialExpression = 0 ];
Property Condition As %RawString;
Property CoshardWith As %RawString;
Property Data As %RawString;
Property Extent As %Boolean [ InitialExpression = 0 ];
Property IdKey As %Boolean [ InitialExpression = 0 ];
Property PrimaryKey As %Boolean [ InitialExpression = 0 ];
Property Properties As %RawString;
Property ShardKey As %Boolean [ InitialExpression = 0 ];
Property SqlName As %RawString;
Property Type As %RawString;
Property TypeClass As %RawString;
Property Unique As %Boolean [ InitialExpression = 0 ];

}
