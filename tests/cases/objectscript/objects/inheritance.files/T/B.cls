Class T.B [ Abstract ]
{
Property Second [ InitialExpression = 2 ];
Method Who() { quit "B" }
Method Only() { quit ..Second }
}
