Class T.Proxy Extends %RegisteredObject
{
Property Data [ MultiDimensional, Private ];
Method %DispatchGetProperty(name) { quit $get(..Data(name),"?") }
Method %DispatchSetProperty(name, value) { set ..Data(name) = value }
Method %DispatchMethod(name, arguments...) { quit name_":"_$get(arguments,0)_$get(arguments(1)) }
ClassMethod %DispatchClassMethod(class, name, arguments...) { quit class_"."_name_$get(arguments(1)) }
}
