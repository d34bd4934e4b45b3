/// What a class's <code>NameComputation</code> is given to read the other properties with.
Class %Library.PropertyHelper Extends %RegisteredObject
{

Property Object As %RegisteredObject [ Private ];

Method %OnNew(object As %RegisteredObject) As %Status [ Private ]
{
    set i%Object = object
    quit 1
}

/// The value of a property, by its own name or its <code>SqlFieldName</code>.
Method getfield(field As %String) As %RawString
{
    set property = ##class(%Compiler.Accessors).PropertyOfField($classname(i%Object),field)
    quit $property(i%Object,$select(property="":field,1:property))
}

}
