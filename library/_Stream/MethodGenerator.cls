/// <var>%code</var>, to which an object generator writes its method.
Class %Stream.MethodGenerator Extends %Stream.TmpCharacter
{

/// <code>code</code>, <code>expression</code> or <code>call</code>.
Property CodeMode As %String [ InitialExpression = "code" ];

}
