/// The type of a projection, whose methods are called when a program compiles or deletes a class through
/// <class>%SYSTEM.OBJ</class>. A class that is merely used is not compiled in that sense.
Class %Projection.AbstractProjection Extends %Library.Base [ Abstract ]
{

/// Called when the class has been compiled.
ClassMethod CreateProjection(classname As %String, ByRef parameters As %String, modified As %String, qstruct) As %Status
{
    quit $$$OK
}

/// Called before the class is deleted, or compiled a second time.
ClassMethod RemoveProjection(classname As %String, ByRef parameters As %String, recompile As %Boolean, modified As %String, qstruct) As %Status
{
    quit $$$OK
}

/// Called once, when all the classes have been compiled.
ClassMethod EndCompile(qstruct) As %Status
{
    quit $$$OK
}

/// Has one more class compiled after those in hand.
ClassMethod QueueClass(classname As %String)
{
    set %mliteQueue($increment(%mliteQueue)) = classname
}

}
