Class T.Left Extends (A, B)
{
Parameter KIND = "left";
Property First [ InitialExpression = 10 ];
Method Who() { quit "L"_##super() }
}
