Class T.A Extends %RegisteredObject
{
Parameter KIND = "a";
Property First [ InitialExpression = 1 ];
Method Who() { quit "A"_..#KIND }
Method Ask() { quit ..Who() }
ClassMethod Name() { quit $this_"/"_$classname() }
Method Hidden() [ Private ] { quit 1 }
Method Last() [ Final ] { quit 1 }
}
