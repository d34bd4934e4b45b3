/// Questions about a class.
Class %SYSTEM.CLS [ Abstract ]
{

/// Whether a class, or that of an object, has a method.
ClassMethod IsMthd(class As %String, method As %String) As %Boolean
{
    quit ##class(%Core.Class).Exists(class) && ##class(%Core.Compiler).HasMethod(class,method)
}

}
