/// A method as it is written. Each property is the keyword of its name.
Class %Dictionary.MethodDefinition Extends %Compiler.Dictionary.Member
{

Parameter KIND = "Method";

Parameter IMPLIED = "FormalSpec,ReturnType,ReturnTypeParams";

Property Abstract As %Boolean [ InitialExpression = 0 ];
Property ClassMethod As %Boolean [ InitialExpression = 0 ];
Property ClientMethod As %Boolean [ InitialExpression = 0 ];
Property ClientName As %RawString;
Property CodeMode As %RawString [ InitialExpression = "code" ];
Property ExternalProcName As %RawString;
Property Final As %Boolean [ InitialExpression = 0 ];
Property ForceGenerate As %Boolean [ InitialExpression = 0 ];
Property FormalSpec As %RawString;
Property GenerateAfter As %RawString;
Property Language As %RawString;
Property NoContext As %Boolean [ InitialExpression = 0 ];
Property NotForProperty As %Boolean [ InitialExpression = 0 ];
Property NotInheritable As %Boolean [ InitialExpression = 0 ];
Property PlaceAfter As %RawString;
Property Private As %Boolean [ InitialExpression = 0 ];
Property ProcedureBlock As %RawString;
Property PublicList As %RawString;
Property Requires As %RawString;
Property ReturnResultsets As %Boolean [ InitialExpression = 0 ];
Property ReturnType As %RawString;
Property ReturnTypeParams As %RawString;
Property ServerOnly As %RawString;
Property SoapAction As %RawString [ InitialExpression = "[default]" ];
Property SoapBindingStyle As %RawString;
Property SoapBodyUse As %RawString;
Property SoapMessageName As %RawString;
Property SoapNameSpace As %RawString;
Property SoapRequestMessage As %RawString;
Property SoapTypeNameSpace As %RawString;
Property SqlName As %RawString;
Property SqlProc As %Boolean [ InitialExpression = 0 ];
Property SqlRoutine As %RawString;
Property WebMethod As %Boolean [ InitialExpression = 0 ];
Property ZenMethod As %Boolean [ InitialExpression = 0 ];

/// Its lines of code.
Property Implementation As %Stream.TmpCharacter;

Method ImplementationGet() As %Stream.TmpCharacter
{
    if '$isobject(i%Implementation) set i%Implementation = ..%Body()
    quit i%Implementation
}

Method %Parts() As %String [ Internal, Private ]
{
    quit ..%BodyElement("Implementation",..Implementation)
}

}
