Class Zoo.Bird Extends Animal
{

Property Wings As %Integer [ InitialExpression = {1+1} ];

Property Name As %String(MINLEN = 2);

ClassMethod Sing() As %String
{
    quit "tweet"
}

}
