/// Writes the methods that a class has for its members, such as <code>NameGet</code>, when one is first called.
/// A name that starts with <code>%Written</code> is that of a method about them all.
/// Each writer for a member has <code>Method(class,member,verb)</code>, which gives a text as this one's does.
Class %Compiler.Members [ Abstract ]
{

/// The method as a class definition would have it, or the empty string if the class has no such one.
ClassMethod Method(class As %String, name As %String) As %String
{
    if (name="%WrittenValidate") || (name="%WrittenNormalize") quit ##class(%Compiler.Validation).Method(class,$extract(name,9,*))
    if name?1"%WrittenJSON".E quit ##class(%JSON.Mapping).Method(class,$extract(name,13,*))
    // The longest name wins: with Name and NameSet as properties, NameSetGet is the second one's.
    for length = $length(name)-1:-1:1 {
        set member = $extract(name,1,length), verb = $extract(name,length+1,*), text = ""
        if ##class(%Core.Class).Origin(class,"Property",member)'="" {
            set text = ..OfProperty(class,member,verb)
        }
        if (text="") && (##class(%Core.Class).Origin(class,"Index",member)'="") && ..IsStored(class) {
            set text = ##class(%Compiler.IndexMethods).Method(class,member,verb)
        }
        if (text="") && (##class(%Core.Class).Origin(class,"Trigger",member)'="") && ..IsStored(class) {
            set text = ##class(%Compiler.TriggerMethods).Method(class,member,verb)
        }
        if (verb="Func") && (##class(%Core.Class).Origin(class,"Query",member)'="") {
            set text = "ClassMethod "_name_"(arguments...) { quit ##class(%SQL.ClassQueryResultSet).%Run($classname(),"""_member_""",arguments...) }"
        }
        if text'="" return text
    }
    quit ""
}

/// What has to do with storage comes first: references, relationships, <code>GetStored</code>.
ClassMethod OfProperty(class As %String, property As %String, verb As %String) As %String [ Private ]
{
    set type = ##class(%Core.Class).Resolve(##class(%Core.Class).Type(class,"Property",property))
    if ..IsStored(class) || ((type'="") && ..IsStored(type)) {
        set text = ##class(%Compiler.ReferenceMethods).Method(class,property,verb)
        if text'="" quit text
    }
    if (verb="Get") || (verb="Set") || (verb="Compute") {
        quit ##class(%Compiler.Accessors).Method(class,property,verb)
    }
    quit ##class(%Compiler.DatatypeMethods).Method(class,property,verb)
}

ClassMethod IsStored(class As %String) As %Boolean [ Private ]
{
    set lineage = ##class(%Core.Class).Lineage(class)
    quit $listfind(lineage,"%Library.Persistent") || $listfind(lineage,"%Library.SerialObject")
}

}
