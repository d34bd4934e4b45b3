/// What a class's parameters say of its properties in XML, for reading and for writing.
Class %XML.Projection Extends %RegisteredObject [ Abstract ]
{

/// Whether a property is in the XML. <var>excluded</var> is the XMLIO that leaves it out.
ClassMethod IsProjected(class As %String, property As %String, excluded As %String) As %Boolean [ Private ]
{
    set projection = ..Parameter(class,property,"XMLPROJECTION","L"), way = ..Parameter(class,property,"XMLIO","L")
    if (projection="none") || (way="none") || (way=excluded) quit 0
    if ..Keyword(class,property,"MultiDimensional") quit 0
    if projection'="" quit 1
    // Of a relationship only one side can be, or each object would hold the other.
    if ",one,parent,"[(","_..Keyword(class,property,"Cardinality")_",") quit 0
    quit '..Keyword(class,property,"Private") && ($piece(##class(%Core.Class).Origin(class,"Property",property),".")'="%Library")
}

/// The name of its element or attribute.
ClassMethod Name(class As %String, property As %String) As %String [ Private ]
{
    set name = ..Parameter(class,property,"XMLNAME")
    quit $select(name="":property,1:name)
}

/// The name of the attribute that has the key of an array's element.
ClassMethod KeyName(class As %String, property As %String) As %String [ Private ]
{
    set name = ..Parameter(class,property,"XMLKEYNAME")
    quit $select(name="":..Name(class,property)_"Key",1:name)
}

/// <code>list</code>, <code>array</code>, or the empty string.
ClassMethod Collection(class As %String, property As %String) As %String [ Private ]
{
    if ",many,children,"[(","_..Keyword(class,property,"Cardinality")_",") quit "list"
    quit ..Keyword(class,property,"Collection")
}

ClassMethod RequireEnabled(class As %String) [ Private ]
{
    if '$parameter(class,"XMLENABLED") $$$ThrowStatus($$$ERROR($$$GeneralError,class_" does not extend %XML.Adaptor"))
}

ClassMethod Parameter(class As %String, property As %String, name As %String, case As %String = "") As %String [ Private ]
{
    set value = ##class(%Core.Class).TypeParameter(class,property,name)
    quit $select(case="":value,1:$zconvert(value,case))
}

ClassMethod Keyword(class As %String, property As %String, keyword As %String) As %String [ Private ]
{
    quit $zconvert(##class(%Core.Class).Keyword(class,"Property",property,keyword),"L")
}

}
