/// A trigger as it is written. Each property is the keyword of its name.
Class %Dictionary.TriggerDefinition Extends %Compiler.Dictionary.Member
{

Parameter KIND = "Trigger";

Parameter IMPLIED = "Code";

Property Code As %RawString;
Property CodeMode As %RawString [ InitialExpression = "code" ];
Property Event As %RawString;
Property Final As %Boolean [ InitialExpression = 0 ];
Property Foreach As %RawString;
Property Language As %RawString;
Property NewTable As %RawString;
Property OldTable As %RawString;
Property Order As %Integer [ InitialExpression = 0 ];
Property SqlName As %RawString;
Property Time As %RawString [ InitialExpression = "BEFORE" ];
Property UpdateColumnList As %RawString;

}
