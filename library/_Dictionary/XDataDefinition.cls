/// A block of XData as it is written. Each property is the keyword of its name.
Class %Dictionary.XDataDefinition Extends %Compiler.Dictionary.Member
{

Parameter KIND = "XData";

Property MimeType As %RawString [ InitialExpression = "text/xml" ];
Property SchemaSpec As %RawString;
Property XMLNamespace As %RawString;

/// Its lines.
Property Data As %Stream.TmpCharacter;

Method DataGet() As %Stream.TmpCharacter
{
    if '$isobject(i%Data) set i%Data = ..%Body()
    quit i%Data
}

Method %Parts() As %String [ Internal, Private ]
{
    quit ..%BodyElement("Data",..Data)
}

}
