/// Writes a property's <code>Get</code>, <code>Set</code> and <code>Compute</code>.
///
/// A collection, a stream or a serial object is made when it is first asked for. Until then <code>i%Name</code> is
/// empty, or has its stored form.
Class %Compiler.Accessors [ Abstract ]
{

/// The method's text, or the empty string if the property has no such one.
ClassMethod Method(class As %String, property As %String, verb As %String) As %String
{
    if verb="Compute" quit ..Compute(class,property)
    if ..Keyword(class,property,"Collection")="" {
        set text = ##class(%Compiler.DatatypeMethods).Method(class,property,verb)
        if text'="" quit text
    }
    set isHidden = ..Keyword(class,property,"Private") || ((verb="Set") && ..Keyword(class,property,"ReadOnly"))
    set body = $select(verb="Get":..Getter(class,property),1:..Setter(class,property))
    if body="" quit ""
    set name = property_verb
    quit "Method "_$$$QN(name)_$select(verb="Get":"()",1:"(value)")_$select(isHidden:" [ Private ]",1:"")_" { "_body_" }"
}

ClassMethod Getter(class As %String, property As %String) As %String [ Private ]
{
    set slot = "i%"_$$$QN(property)
    set isComputed = ..Keyword(class,property,"SqlComputed") && (..Compute(class,property)'="")
    set compute = ".."_$$$QN(property_"Compute")_"()"
    if ..Keyword(class,property,"Calculated") {
        if 'isComputed quit ""
        set part = ..Part(class,property,"stored")
        if part="" quit "quit "_compute
        quit "set stored = "_compute_" quit "_part
    }
    set body = "", part = ..Part(class,property,slot)
    if isComputed set body = "if "_$select(..Keyword(class,property,"Transient"):1,1:slot_"=""""")_" { set "_slot_" = "_compute_" } "
    if part'="" set body = body_"if '$isobject("_slot_") { set "_slot_" = "_part_" } "
    quit body_"quit "_slot
}

/// An expression that makes the object that is part of its owner, or the empty string for any other property.
ClassMethod Part(class As %String, property As %String, stored As %String) As %String [ Private ]
{
    set type = ##class(%Core.Class).Type(class,"Property",property), kind = ..KindOf(type)
    set start = "##class(%Compiler.Parts).", end = $$$QUOTE(type)_","_stored_")"
    set collection = ..CollectionClass(class,property)
    if collection'="" quit start_"Collection("_$$$QUOTE(collection)_","_end
    if kind="serial" quit start_"Serial("_end
    if kind="stream" quit start_"Stream("_end
    quit ""
}

ClassMethod Setter(class As %String, property As %String) As %String [ Private ]
{
    if ..Keyword(class,property,"Calculated") quit ""
    set body = "set i%"_$$$QN(property)_" = value", type = ##class(%Core.Class).Type(class,"Property",property)
    if (..KindOf(type)="stream") && (..Keyword(class,property,"Collection")="") {
        set body = "if (value'="""") && '$isobject(value) { quit ##class(%Compiler.Parts).Fill(.."_$$$QN(property)_",value) } "_body
    }
    set others = ##class(%Core.Class).Members(class,"Property"), pointer = 0
    while $listnext(others,pointer,other) {
        continue:(other=property)||..Keyword(class,other,"Calculated")
        set causes = $listfromstring($translate(..Keyword(class,other,"SqlComputeOnChange")," """))
        if $listfind(causes,property) || $listfind(causes,..Keyword(class,property,"SqlFieldName",property)) {
            set body = body_" set i%"_$$$QN(other)_" = .."_$$$QN(other_"Compute")_"()"
        }
    }
    quit body_" quit 1"
}

/// An instance method that gives the value of <code>SqlComputeCode</code>, or of the class's <code>NameComputation</code>.
ClassMethod Compute(class As %String, property As %String) As %String [ Private ]
{
    set head = "Method "_$$$QN(property_"Compute")_"()"_$char(10)_"{"_$char(10), end = $char(10)_"}"
    set code = ..Keyword(class,property,"SqlComputeCode")
    if code="" {
        if ##class(%Core.Class).Origin(class,"Method",property_"Computation")="" quit ""
        quit head_" quit .."_$$$QN(property_"Computation")_"(##class(%Library.PropertyHelper).%New($this))"_end
    }
    // A field's name in braces stands for its value. Any other braces are the code's own.
    set body = $piece(code,"{")
    for index = 2:1:$length(code,"{") {
        set rest = $piece(code,"{",index), value = ..Field(class,property,$piece(rest,"}"))
        set body = body_$select(value="":"{"_rest,1:value_$piece(rest,"}",2,*))
    }
    quit head_" set computedValue = """""_$char(10)_" "_body_$char(10)_" quit computedValue"_end
}

/// The expression for a name in braces, or the empty string if that is no field.
ClassMethod Field(class As %String, computed As %String, name As %String) As %String [ Private ]
{
    if name="*" quit "computedValue"
    set property = ..PropertyOfField(class,name), name = $zconvert(name,"U")
    if property=computed quit "computedValue"
    if (property="") && ((name="ID") || (name="%%ID") || (name="%ID")) quit "..%Id()"
    if (name="%%CLASSNAME") || (name="%%CLASSNAMEQ") quit "$classname()"
    if property="" quit ""
    set type = ##class(%Core.Class).Type(class,"Property",property)
    if ..Keyword(class,property,"Collection")'="" quit ".."_$$$QN(property)_".Serialize()"
    if ..KindOf(type)="persistent" quit ".."_$$$QN(property_"GetObjectId")_"()"
    quit ".."_$$$QN(property)
}

/// The property that SQL knows by a name, in any case; or the empty string.
ClassMethod PropertyOfField(class As %String, field As %String) As %String
{
    set properties = ##class(%Core.Class).Members(class,"Property"), pointer = 0
    while $listnext(properties,pointer,property) {
        if property=field return property
        if $zconvert(..Keyword(class,property,"SqlFieldName",property),"U")=$zconvert(field,"U") return property
    }
    quit ""
}

/// The class of a property's collection, or the empty string if it has none.
ClassMethod CollectionClass(class As %String, property As %String) As %String
{
    set collection = $zconvert(..Keyword(class,property,"Collection"),"L")
    if (collection'="list") && (collection'="array") quit ""
    set isLiteral = ..KindOf(##class(%Core.Class).Type(class,"Property",property))="datatype"
    quit "%Collection."_$zconvert(collection,"W")_$select(isLiteral:"OfDT",1:"OfObj")
}

/// <code>datatype</code>, <code>persistent</code>, <code>serial</code>, <code>stream</code> or <code>object</code>; or
/// <code>missing</code> for a class that is not there.
ClassMethod KindOf(type As %String) As %String
{
    if '##class(%Core.Class).Exists(type) quit "missing"
    set kind = ##class(%Core.Class).ClassType(type)
    if kind'="" quit kind
    quit $select(type="%Library.Any":"datatype",1:"object")
}

ClassMethod Keyword(class As %String, property As %String, keyword As %String, default As %String = "") As %String [ Private ]
{
    quit ##class(%Core.Class).Keyword(class,"Property",property,keyword,default)
}

}
