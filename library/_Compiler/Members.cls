/// Writes the methods that a class has for its members, such as <code>NameGet</code>, when one is first called.
Class %Compiler.Members [ Abstract ]
{

/// The method as a class definition would have it, or the empty string if the class has no such one.
ClassMethod Method(class As %String, name As %String) As %String
{
    set property = $extract(name,1,*-3), verb = $extract(name,*-2,*), other = ""
    for {
        set other = ##class(%Core.Object).NextProperty(class,other)
        quit:(other="")||(other=property)
    }
    if other="" quit ""
    if verb="Get" quit "Method "_name_"() { quit i%"_property_" }"
    if verb="Set" quit "Method "_name_"(value) { set i%"_property_" = value quit 1 }"
    quit ""
}

}
