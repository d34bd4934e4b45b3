/// Writes the methods that a property has from its datatype, or from a PropertyClass of its class.
Class %Compiler.DatatypeMethods [ Abstract ]
{

/// The methods of a collection property that work on the whole. The datatype's work on an element.
Parameter WHOLE = ",BuildValueArray,LogicalToOdbc,OdbcToLogical,LogicalToDisplay,DisplayToLogical,";

/// The method's text, or the empty string if the property has no such one.
ClassMethod Method(class As %String, property As %String, verb As %String) As %String
{
    set collection = ##class(%Compiler.Accessors).CollectionClass(class,property)
    if (collection'="") && (..#WHOLE[(","_verb_",")) {
        if ##class(%Core.Class).Origin(collection,"Method",verb)="" quit ""
        quit ..Forwarder(property,verb,collection)
    }
    set source = ..Source(class,property,verb)
    if source="" quit ""
    set mode = $zconvert(##class(%Core.Class).Keyword(source,"Method",verb,"CodeMode"),"L")
    if mode["generator" quit ##class(%Compiler.Generator).PropertyMethod(class,property,verb,source)
    if ##class(%Core.Class).Keyword(source,"Method",verb,"ClassMethod") {
        quit ..Forwarder(property,verb,..WithParameters(class,property,source))
    }
    quit ..Copy(class,property,verb,source,mode)
}

/// The class from which a property has a method, or the empty string.
ClassMethod Source(class As %String, property As %String, verb As %String) As %String
{
    set type = ##class(%Core.Class).Type(class,"Property",property), sources = ""
    if ##class(%Compiler.Accessors).KindOf(type)="datatype" set sources = $listbuild(type)
    set names = ##class(%Core.Class).ClassKeyword(class,"PropertyClass")
    for index = 1:1:$length(names,",") {
        set name = $zstrip($piece(names,",",index),"<>W")
        if name'="" set sources = sources_$listbuild(##class(%Core.Class).Resolve(name,class))
    }
    set pointer = 0
    while $listnext(sources,pointer,source) {
        if (source'="") && (##class(%Core.Class).Origin(source,"Method",verb)'="") return source
    }
    quit ""
}

/// <var>source</var>, or a descendant of it that has the property's values for its parameters.
ClassMethod WithParameters(class As %String, property As %String, source As %String) As %String [ Private ]
{
    set names = ##class(%Core.Class).TypeParameters(class,property), pointer = 0, members = ""
    while $listnext(names,pointer,name) {
        set value = ##class(%Core.Class).TypeParameter(class,property,name)
        continue:value=$parameter(source,name)
        set expression = $$$QUOTE(value)
        if value?.E1C.E set expression = "{"_expression_"}"
        set members = members_"Parameter "_name_" = "_expression_";"_$char(10)
    }
    quit $select(members="":source,1:##class(%Core.Datatype).Derive(source,members))
}

ClassMethod Forwarder(property As %String, verb As %String, target As %String) As %String [ Private ]
{
    set name = property_verb, call = "##class("_target_")."_$$$QN(verb)_"(arguments...)"
    quit "ClassMethod "_$$$QN(name)_"(arguments...) { if $quit { quit "_call_" } do "_call_" }"
}

/// An instance method works on the property's owner, so it is copied there, with the values of its parameters.
ClassMethod Copy(class As %String, property As %String, verb As %String, source As %String, mode As %String) As %String [ Private ]
{
    set body = ##class(%Core.Class).Body(source,"Method",verb), start = 1
    while $locate(body,"\.\.#%?[\p{L}\d]+",start,end,found) {
        set value = $$$QUOTE(##class(%Core.Class).TypeParameter(class,property,$extract(found,4,*)))
        set start = end-$length(found), $extract(body,start,end-1) = value, start = start+$length(value)
    }
    set formals = ##class(%Core.Class).Formals(source,"Method",verb), pointer = 0, list = ""
    while $listnext(formals,pointer,formal) {
        set list = list_","_$list(formal)_$select($listget(formal,3)="...":"...",1:"")
        if $listget(formal,4)'="" set list = list_" = "_$list(formal,4)
    }
    set name = property_verb, keywords = $select(mode="":"",1:" [ CodeMode = "_mode_" ]")
    quit "Method "_$$$QN(name)_"("_$extract(list,2,*)_")"_keywords_$char(10)_"{"_body_"}"
}

}
