/// Writes a class's checks of its properties, once, and makes the errors that those find.
Class %Compiler.Validation [ Abstract ]
{

/// The text of <code>%WrittenValidate</code> or <code>%WrittenNormalize</code>.
ClassMethod Method(class As %String, verb As %String) As %String
{
    set properties = ##class(%Core.Class).Members(class,"Property"), pointer = 0, body = ""
    while $listnext(properties,pointer,property) {
        continue:..Keyword(class,property,"Calculated")||..Keyword(class,property,"MultiDimensional")
        continue:$extract(property,1,2)="%%"
        set code = $select(verb="Validate":..Check(class,property),1:..Normalizer(class,property))
        set body = body_" "_code_$char(10)
    }
    quit "Method %Written"_verb_"(parts)"_$char(10)_"{"_$char(10)_" set status = 1"_$char(10)_body_" quit status"_$char(10)_"}"
}

ClassMethod Check(class As %String, property As %String) As %String [ Private ]
{
    set type = ##class(%Core.Class).Type(class,"Property",property), kind = ##class(%Compiler.Accessors).KindOf(type)
    set slot = "i%"_$$$QN(property), getter = ".."_$$$QN(property), check = ..CheckOfValue(class,property,type,kind)
    set isRequired = ..Keyword(class,property,"Required")
    set missing = " { set status = ##class(%Compiler.Validation).Missing(status,$this,"_$$$QUOTE(property)_","
    if ..Keyword(class,property,"Relationship") {
        set isMany = $listfind($listbuild("many","children"),$zconvert(..Keyword(class,property,"Cardinality"),"L"))
        if isMany quit $select(isRequired:"if '"_getter_".Count()"_missing_$$$RelationshipChildRequired_") }",1:"")
    } elseif ..Keyword(class,property,"Collection")'="" {
        set code = $select(isRequired:"if '"_getter_".Count()"_missing_$$$CollectionPropertyRequired_") } ",1:"")
        if check="" quit code
        // An object that has not been opened cannot have changed.
        set walk = "set key = $order(items."_$select(kind="datatype":"Data",1:"Oref")_"(key),1,value) quit:key="""" "
        quit code_"if "_slot_"'="""" { set items = "_getter_", key = """" for { "_walk_" if value'="""" { "_check_" } } }"
    }
    set isAbsent = $select(kind="stream":"'$isobject("_getter_") || "_getter_".IsNull()",1:"value=""""")
    set code = "set value = "_$select(..Keyword(class,property,"SqlComputed"):getter,1:slot)_" "
    if isRequired set code = code_"if "_isAbsent_missing_$$$PropertyRequired_") } "
    if check="" quit $select(isRequired:code,1:"")
    quit code_$select(isRequired:check,1:"if value'="""" { "_check_" }")
}

/// Code that adds to <code>status</code> what is wrong with <code>value</code>.
ClassMethod CheckOfValue(class As %String, property As %String, type As %String, kind As %String) As %String [ Private ]
{
    set arguments = "(status,$this,"_$$$QUOTE(property)_",value,", start = "set status = ##class(%Compiler.Validation)."
    if ..Has(class,property,"IsValid") {
        quit "set outcome = .."_$$$QN(property_"IsValid")_"(value) if 'outcome { "_start_"Invalid"_arguments_"outcome) }"
    }
    if (kind'="persistent") && (kind'="serial") quit ""
    quit "if $isobject(value) { "_start_"CheckObject"_arguments_$$$QUOTE(type)_","_$select(kind="serial":"parts",1:0)_") }"
}

ClassMethod Normalizer(class As %String, property As %String) As %String [ Private ]
{
    if '..Has(class,property,"Normalize") quit ""
    set slot = "i%"_$$$QN(property), normalize = ".."_$$$QN(property_"Normalize")
    if ..Keyword(class,property,"Collection")="" quit "if "_slot_"'="""" { set "_slot_" = "_normalize_"("_slot_") }"
    set step = "set value = items.GetNext(.key) quit:key=""""  if value'="""" { do items.SetAt("_normalize_"(value),key) }"
    quit "if $isobject("_slot_") { set items = "_slot_", key = """" for { "_step_" } }"
}

/// Whether a property has a method, of its class's own or from its datatype.
ClassMethod Has(class As %String, property As %String, verb As %String) As %Boolean
{
    if ##class(%Core.Class).Origin(class,"Method",property_verb)'="" quit 1
    set source = ##class(%Compiler.DatatypeMethods).Source(class,property,verb)
    if source="" quit 0
    // A generator may have nothing to write.
    if $zconvert(##class(%Core.Class).Keyword(source,"Method",verb,"CodeMode"),"L")'["generator" quit 1
    quit ##class(%Compiler.DatatypeMethods).Method(class,property,verb)'=""
}

/// <var>status</var>, with the error that a required property is empty.
ClassMethod Missing(status As %Status, object As %RegisteredObject, property As %String, code As %Integer) As %Status
{
    set id = $select(object.%Extends("%Library.Persistent"):object.%Id(),1:"")
    quit $$$ADDSC(status,$$$ERROR(code,$classname(object)_"::"_property_"("_object_",ID="_id_")"))
}

/// <var>status</var>, with a datatype's error and the property that it is about.
ClassMethod Invalid(status As %Status, object As %RegisteredObject, property As %String, value, error As %Status) As %Status
{
    quit $$$ADDSC(status,$$$EMBEDSC(error,$$$ERROR($$$DatatypeValidationFailed,$classname(object)_":"_property,value)))
}

/// <var>status</var>, with the error that an object is of the wrong class or, if <var>inside</var>, with its own errors.
ClassMethod CheckObject(status As %Status, object As %RegisteredObject, property As %String, value, type As %String, inside As %Boolean) As %Status
{
    if 'value.%Extends(type) quit $$$ADDSC(status,$$$ERROR($$$PropertyValueInvalidType,$classname(object),property))
    quit $select(inside:$$$ADDSC(status,value.%ValidateObject()),1:status)
}

ClassMethod Keyword(class As %String, property As %String, keyword As %String) As %String [ Private ]
{
    quit ##class(%Core.Class).Keyword(class,"Property",property,keyword)
}

}
