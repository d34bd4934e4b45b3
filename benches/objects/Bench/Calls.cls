/// Each class method is timed beside the function of the same name in calls.lua.
Class Bench.Calls Extends %RegisteredObject
{

Parameter STEP = 3;

Property X As %Integer [ InitialExpression = 0 ];

Property Y As %Integer [ InitialExpression = 1 ];

Property Next As Bench.Calls;

ClassMethod Fibonacci(n As %Integer) As %Integer
{
    if n<2 quit n
    quit ..Fibonacci(n-1)+..Fibonacci(n-2)
}

Method Move(distance As %Integer) As %Integer
{
    set ..X = ..X+distance
    quit ..X
}

ClassMethod Recursion()
{
    quit ..Fibonacci(34)
}

ClassMethod Methods()
{
    set point = ..%New(), sum = 0
    for i=1:1:15000000 { set sum = sum+point.Move(2) }
    quit sum
}

ClassMethod OtherClass()
{
    set counter = ##class(Bench.Counter).%New(), sum = 0
    for i=1:1:15000000 { set sum = sum+counter.Add(2) }
    quit sum
}

ClassMethod Properties()
{
    set point = ..%New()
    for i=1:1:30000000 { set point.X = point.X+point.Y }
    quit point.X
}

ClassMethod Parameters()
{
    set sum = 0
    for i=1:1:50000000 { set sum = sum+..#STEP }
    quit sum
}

ClassMethod Creation()
{
    set sum = 0
    for i=1:1:5000000 { set point = ..%New(), point.X = i, sum = sum+point.X+point.Y }
    quit sum
}

}
