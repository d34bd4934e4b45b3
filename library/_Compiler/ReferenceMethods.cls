/// Writes a property's methods that have to do with storage. Until a reference is read, <code>i%Name</code> has its ID.
Class %Compiler.ReferenceMethods [ Abstract ]
{

/// The method's text, or the empty string if this is not the writer for it.
ClassMethod Method(class As %String, property As %String, verb As %String) As %String
{
    set name = $$$QN(property_verb)
    if verb="GetStored" {
        if '$classmethod(class,"%Extends","%Library.Persistent") quit ""
        quit "ClassMethod "_name_"(id = """") { quit ..#%LAYOUT.StoredValue(id,"_$$$QUOTE(property)_") }"
    }
    for keyword = "Collection","MultiDimensional" {
        if '$listfind($listbuild("",0),##class(%Core.Class).Keyword(class,"Property",property,keyword)) return ""
    }
    set type = ##class(%Core.Class).Type(class,"Property",property), kind = ##class(%Compiler.Accessors).KindOf(type)
    set cardinality = ##class(%Storage.Field).Cardinality(class,property), text = ""
    if cardinality'="" {
        set text = ..OfRelationship(class,property,type,verb,cardinality)
        if (text="") && ((cardinality="many") || (cardinality="children")) quit ""
    }
    if text="" {
        if (kind="persistent") && $classmethod(type,"%Extends","%Library.Persistent") set text = ..OfReference(class,property,type,verb)
        if (kind="serial") && $classmethod(type,"%Extends","%Library.SerialObject") set text = ..OfSerial(class,property,type,verb)
        if kind="stream" set text = ..OfStream(class,property,verb)
    }
    if (text="") && (verb="NewObject") && (kind'="datatype") {
        set text = "() { set object = ##class("_type_").%New(), <property> = object quit object }"
    }
    if (text="") && (verb="GetSwizzled") && (kind'="datatype") {
        set text = "(onlyCheck = 0) { quit $select(onlyCheck&&'$isobject(<slot>):"""",1:<property>) }"
    }
    if text="" quit ""
    set text = $replace($replace(text,"<slot>","i%"_$$$QN(property)),"<property>",".."_$$$QN(property))
    quit "Method "_name_text
}

/// Each of these gives a method from its formal list on.
ClassMethod OfRelationship(class As %String, property As %String, type As %String, verb As %String, cardinality As %String) As %String [ Private ]
{
    set inverse = ##class(%Core.Class).Keyword(class,"Property",property,"Inverse")
    set arguments = "$this,"_$$$QUOTE(property)_","_$$$QUOTE(type)_","_$$$QUOTE(inverse)
    if (cardinality="many") || (cardinality="children") {
        if verb="Get" quit "() { quit ##class(%Storage.Relations).Collection("_arguments_") }"
        if verb="Set" quit "(value) { do ##class(%Core.Storage).Refuse(""the relationship "_property_" is changed by Insert and RemoveAt, and cannot be set"") }"
        quit ""
    }
    set move = "##class(%Storage.Relations).Move("_arguments
    if verb="Get" {
        quit "() { if $isobject(<slot>) || (<slot>="""") { quit <slot> } set object = ##class("_type_").%OpenId(<slot>) if object'="""" { do "_move_",object) } quit object }"
    }
    if (verb="Set") || (verb="SetObjectId") quit "(value) { quit "_move_",value) }"
    if verb="SetObject" quit "(oid) { quit "_move_",$listget(oid)) }"
    quit ""
}

ClassMethod OfReference(class As %String, property As %String, type As %String, verb As %String) As %String [ Private ]
{
    set hasClass = ##class(%Storage.Field.Reference).NeedsClassName(class,property), target = "##class("_type_")"
    set oid = $select(hasClass:"<slot>",1:"$listbuild(<slot>)"), open = target_".%Open("_oid_")"
    if verb="Get" {
        set compute = ""
        if ##class(%Core.Class).Keyword(class,"Property",property,"SqlComputed") {
            set isAlways = ..IsAlwaysComputed(class,property)
            set compute = "if "_$select(isAlways:1,1:"<slot>=""""")_" { set <slot> = .."_$$$QN(property_"Compute")_"() } "
        } elseif ##class(%Core.Class).Keyword(class,"Property",property,"Calculated") {
            quit ""
        }
        quit "() { "_compute_"if $isobject(<slot>) || (<slot>="""") { quit <slot> } set object = "_open_" if object'="""" { set <slot> = object } quit object }"
    }
    set start = "(force = 0) { if $isobject(<slot>) { if force { do <slot>.%Save() } quit <slot>."
    if verb="GetObjectId" quit start_"%Id() } quit "_$select(hasClass:"$listget(<slot>)",1:"<slot>")_" }"
    if verb="GetObject" quit start_"%Oid() } quit $select(<slot>="""":"""",1:"_oid_") }"
    if verb="SetObjectId" quit "(id) { set <slot> = "_$select(hasClass:"$select(id="""":"""",1:$listbuild(id))",1:"id")_" quit 1 }"
    if verb="SetObject" quit "(oid) { set <slot> = "_$select(hasClass:"oid",1:"$listget(oid)")_" quit 1 }"
    if verb="UnSwizzle" {
        set stored = "<slot>."_$select(hasClass:"%Oid()",1:"%Id()")
        quit "(force = 0) { if $isobject(<slot>) && (<slot>.%Id()'="""") && (force || '<slot>.%IsModified()) { set <slot> = "_stored_" } quit 1 }"
    }
    quit ""
}

ClassMethod IsAlwaysComputed(class As %String, property As %String) As %Boolean [ Private ]
{
    quit ##class(%Core.Class).Keyword(class,"Property",property,"Calculated") || ##class(%Core.Class).Keyword(class,"Property",property,"Transient")
}

ClassMethod IsPlain(class As %String, property As %String) As %Boolean [ Private ]
{
    quit '##class(%Core.Class).Keyword(class,"Property",property,"Calculated") && '##class(%Core.Class).Keyword(class,"Property",property,"SqlComputed")
}

ClassMethod OfSerial(class As %String, property As %String, type As %String, verb As %String) As %String [ Private ]
{
    if (verb="Get") && ..IsPlain(class,property) {
        set target = "##class("_type_")", new = $select(##class(%Core.Class).ClassKeyword(type,"Abstract"):"""""",1:target_".%New()")
        quit "() { if '$isobject(<slot>) { set <slot> = $select(<slot>="""":"_new_",1:"_target_".%OpenId(<slot>)) } quit <slot> }"
    }
    if verb="IsEmpty" quit "() { quit (<slot>="""") || <property>.%IsNull() }"
    if verb="GetObjectId" quit "(force = 0) { quit $select($isobject(<slot>):<slot>.%GetSerial(),1:<slot>) }"
    if verb="GetObject" quit "(force = 0) { quit $select(<slot>="""":"""",1:<property>.%Oid()) }"
    if verb="SetObjectId" quit "(state) { set <slot> = state quit 1 }"
    if verb="SetObject" quit "(oid) { set <slot> = $listget(oid) quit 1 }"
    quit ""
}

ClassMethod OfStream(class As %String, property As %String, verb As %String) As %String [ Private ]
{
    if (verb="Get") && ..IsPlain(class,property) {
        quit "() { if '$isobject(<slot>) { set <slot> = ##class(%Storage.Field.Stream).Open($classname(),"_$$$QUOTE(property)_",<slot>) } quit <slot> }"
    }
    if verb="GetObjectId" quit "(force = 0) { quit $select(<slot>="""":"""",1:<property>.%Id()) }"
    if verb="GetObject" quit "(force = 0) { quit $select(<slot>="""":"""",1:<property>.%Oid()) }"
    quit ""
}

}
