Class G.Base Extends %RegisteredObject
{

Parameter WORD = "base";

Property Size As G.Even(STEP = 4);

ClassMethod Describe(prefix = ">") As %String [ CodeMode = objectgenerator ]
{
    write "noise"
    set %leak = 1, ^runs = $get(^runs)+1
    if 0
    do %code.WriteLine(" quit prefix_"""_%compiledclass.Name_" "_%class.Properties.Count()_" "_%method.Name_" "_%parameter("WORD")_"""")
    quit $$$OK
}

Method Double(value) [ CodeMode = objectgenerator ]
{
    set %code.CodeMode = "expression"
    do %code.WriteLine("value*2")
}

ClassMethod First() [ CodeMode = generator ]
{
    set $$$tEXTcode("note") = %class_"."_%method
    quit $$$OK
}

ClassMethod Second() [ CodeMode = generator, GenerateAfter = First ]
{
    $$$GENERATE(" quit """_$$$tEXTcode("note")_"""")
    quit $$$OK
}

}
