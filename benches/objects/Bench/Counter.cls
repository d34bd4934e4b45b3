Class Bench.Counter Extends %RegisteredObject
{

Property Count As %Integer [ InitialExpression = 0 ];

Method Add(amount As %Integer) As %Integer
{
    set ..Count = ..Count+amount
    quit ..Count
}

}
