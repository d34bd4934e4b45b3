/// A property or a relationship as it is written. Each property is the keyword of its name.
Class %Dictionary.PropertyDefinition Extends %Compiler.Dictionary.TypedMember
{

Parameter KIND = "Property";

Parameter IMPLIED = "Type,SqlFieldName";

Property Aliases As %RawString;
Property Calculated As %Boolean [ InitialExpression = 0 ];
Property Cardinality As %RawString;
Property ClientName As %RawString;
Property Collection As %RawString;
Property Final As %Boolean [ InitialExpression = 0 ];
Property Identity As %Boolean [ InitialExpression = 0 ];
Property InitialExpression As %RawString [ InitialExpression = """""" ];
Property Inverse As %RawString;
Property MultiDimensional As %Boolean [ InitialExpression = 0 ];
Property NoModBit As %Boolean [ InitialExpression = 0 ];
Property NotInheritable As %Boolean [ InitialExpression = 0 ];
Property OnDelete As %RawString;
Property Private As %Boolean [ InitialExpression = 0 ];
Property ReadOnly As %Boolean [ InitialExpression = 0 ];
Property Relationship As %Boolean [ InitialExpression = 0 ];
Property Required As %Boolean [ InitialExpression = 0 ];
Property ServerOnly As %RawString;
Property SqlCollation As %RawString;
Property SqlColumnNumber As %RawString;
Property SqlComputeCode As %RawString;
Property SqlComputed As %Boolean [ InitialExpression = 0 ];
Property SqlComputeOnChange As %RawString;
Property SqlFieldName As %RawString;
Property SqlListDelimiter As %RawString;
Property SqlListType As %RawString;
Property Transient As %Boolean [ InitialExpression = 0 ];
Property Type As %RawString;

}
