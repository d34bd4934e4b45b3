/// A query as it is written. Each property is the keyword of its name.
Class %Dictionary.QueryDefinition Extends %Compiler.Dictionary.TypedMember
{

Parameter KIND = "Query";

Parameter IMPLIED = "FormalSpec,Type,SqlQuery";

Property ClientName As %RawString;
Property Final As %Boolean [ InitialExpression = 0 ];
Property FormalSpec As %RawString;
Property NotInheritable As %Boolean [ InitialExpression = 0 ];
Property Private As %Boolean [ InitialExpression = 0 ];
Property Requires As %RawString;
Property SoapBindingStyle As %RawString;
Property SoapBodyUse As %RawString;
Property SoapNameSpace As %RawString;
Property SqlName As %RawString;
Property SqlProc As %Boolean [ InitialExpression = 0 ];
Property SqlQuery As %RawString;
Property SqlView As %Boolean [ InitialExpression = 0 ];
Property SqlViewName As %RawString;
Property Type As %RawString;
Property WebMethod As %Boolean [ InitialExpression = 0 ];

}
