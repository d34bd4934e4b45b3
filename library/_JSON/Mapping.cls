/// Works out which field each property is, from a class's parameters or from an XData block such as
/// <code>&lt;Mapping Null="1"&gt;&lt;Property Name="Title" FieldName="title"/&gt;&lt;/Mapping&gt;</code>.
/// A block maps only the properties that it lists. The result, a plan, is kept as a method of the class.
Class %JSON.Mapping Extends %RegisteredObject [ Abstract ]
{

/// The plans that this export or import has needed, by class and mapping.
Property Plans [ MultiDimensional, Private ];

/// The plan for an object. Without a block of that name it is the parameters'.
Method PlanOf(object As %RegisteredObject, mapping As %String) As %DynamicObject [ Private ]
{
    set class = $classname(object)
    if $data(i%Plans(class," "_mapping),plan) quit plan
    if '$parameter(object,"%JSONENABLED") $$$ThrowStatus($$$ERROR($$$JSONRefNotEnabled,class))
    set block = $select(mapping="":"",##class(%Core.Class).Origin(class,"XData",mapping)="":"",1:mapping)
    set plan = $classmethod(class,"%WrittenJSON"_block), i%Plans(class," "_mapping) = plan
    quit plan
}

/// The text of the method that gives a plan.
ClassMethod Method(class As %String, block As %String) As %String
{
    set title = $select(block="":"class base",1:block)
    for name = "IgnoreInvalidField","Null","IgnoreNull","Reference" {
        set defaults(name) = $parameter(class,"%JSON"_$zconvert(name,"U"))
    }
    if block="" {
        do ..ReadParameters(class,.entries)
    } else {
        do ..ReadBlock(class,block,.defaults,.entries)
    }
    set plan = {"title":(title), "isLenient":(..IsTrue(defaults("IgnoreInvalidField"))), "fields":[], "names":{}}
    for index = 1:1:$get(entries) {
        kill settings
        merge settings = defaults, settings = entries(index)
        set field = ..Field(class,title,.settings)
        if field'="" do plan.fields.%Push(field), plan.names.%Set(field.name,1)
    }
    set name = "%WrittenJSON"_block
    quit "ClassMethod "_$$$QN(name)_"()"_$char(10)_"{"_$char(10)_" quit "_plan.%ToJSON()_$char(10)_"}"
}

ClassMethod ReadParameters(class As %String, Output entries) [ Private ]
{
    set properties = ##class(%Core.Class).Members(class,"Property"), pointer = 0
    while $listnext(properties,pointer,property) {
        continue:($extract(property,1,2)="%%")||(property="%Concurrency")
        set entries($increment(entries),"Name") = property
        for name = "FieldName","Include","Null","IgnoreNull","Reference" {
            set value = ##class(%Core.Class).TypeParameter(class,property,"%JSON"_$zconvert(name,"U"))
            if value'="" set entries(entries,name) = value
        }
        // The way back from a child to its parent would make a circle.
        set isBack = $listfind($listbuild("one","parent"),$zconvert(..Keyword(class,property,"Cardinality"),"L"))
        if '$data(entries(entries,"Include")) && (isBack || ..Keyword(class,property,"Private")) {
            set entries(entries,"Include") = "none"
        }
    }
}

ClassMethod ReadBlock(class As %String, block As %String, ByRef defaults, Output entries) [ Private ]
{
    set text = ##class(%Core.Class).Body(class,"XData",block), count = 0
    set tags = ##class(%Regex.Matcher).%New("(?s)<!--.*?-->|<(\w+)((?:""[^""]*""|'[^']*'|[^>""'])*)>",text)
    while tags.Locate() {
        if tags.Group(1)="Mapping" {
            if $increment(count)>1 $$$ThrowStatus($$$ERROR($$$JSONExtraMapping,block))
            do ..ReadAttributes(tags.Group(2),.defaults)
        } elseif tags.Group(1)="Property" {
            kill entry
            do ..ReadAttributes(tags.Group(2),.entry)
            if $get(entry("Name"))="" $$$ThrowStatus($$$ERROR($$$JSONNoPropertyName,block))
            if ##class(%Core.Class).Origin(class,"Property",entry("Name"))="" {
                $$$ThrowStatus($$$ERROR($$$JSONUnexpectedPropertyName,entry("Name"),block))
            }
            set entries = $get(entries)+1
            merge entries(entries) = entry
        }
    }
    if count=0 $$$ThrowStatus($$$ERROR($$$GeneralError,"the XData block "_block_" of "_class_" has no Mapping element"))
}

ClassMethod ReadAttributes(text As %String, ByRef attributes) [ Private ]
{
    set pairs = ##class(%Regex.Matcher).%New("(\w+)\s*=\s*(""[^""]*""|'[^']*')",text)
    while pairs.Locate() {
        set attributes(pairs.Group(1)) = $zconvert($extract(pairs.Group(2),2,*-1),"I","XML")
    }
}

/// One field of a plan, or the empty string for a property that has none.
ClassMethod Field(class As %String, title As %String, ByRef settings) As %DynamicObject [ Private ]
{
    set property = settings("Name"), include = $zconvert($get(settings("Include"),"inout"),"L")
    set reference = $zconvert(settings("Reference"),"U")
    if '$listfind($listbuild("inout","inputonly","outputonly","none"),include) {
        $$$ThrowStatus($$$ERROR($$$JSONInvalidPropertyParameter,"%JSONINCLUDE",property,title))
    }
    if '$listfind($listbuild("OBJECT","ID","OID","GUID"),reference) {
        $$$ThrowStatus($$$ERROR($$$JSONInvalidPropertyParameter,"%JSONREFERENCE",property,title))
    }
    if (include="none") || ..Keyword(class,property,"MultiDimensional") quit ""
    set isFixed = ..Keyword(class,property,"Calculated") || ..Keyword(class,property,"ReadOnly")
    set field = {"class":(class), "property":(property), "name":($get(settings("FieldName"),property)), "mapping":($get(settings("Mapping")))}
    set field.isRead = (include'="outputonly") && 'isFixed, field.isWritten = include'="inputonly"
    set field.isRequired = ''..Keyword(class,property,"Required"), field.hasNull = ..IsTrue(settings("Null"))
    do ..SetType(field,class,property)
    if field.kind="persistent" set field.reference = reference
    if field.kind'="datatype" quit field
    set field.kind = $parameter(field.type,"JSONTYPE")
    if '$listfind($listbuild("number","double","boolean"),field.kind) set field.kind = "string"
    set field.isText = (field.kind="string") && ($parameter(field.type,"XSDTYPE")="string")
    set field.ignoresNull = field.isText && ..IsTrue(settings("IgnoreNull"))
    set field.writer = ..FirstMethod(class,property,"LogicalToJSON","LogicalToXSD")
    set field.reader = ..FirstMethod(class,property,"JSONToLogical","XSDToLogical")
    set field.checker = ..FirstMethod(class,property,"IsValid")
    quit field
}

/// Gives a field its <code>shape</code>, which is list, array or empty, and the <code>type</code> and <code>kind</code> of a value.
ClassMethod SetType(field As %DynamicObject, class As %String, property As %String) [ Private ]
{
    set type = ##class(%Core.Class).Type(class,"Property",property)
    set shape = $zconvert(..Keyword(class,property,"Collection"),"L"), kind = ##class(%Compiler.Accessors).KindOf(type)
    if $listfind($listbuild("many","children"),$zconvert(..Keyword(class,property,"Cardinality"),"L")) set shape = "list"
    if (shape="") && (kind="serial") && $classmethod(type,"%Extends","%Collection.Super") {
        set shape = $select($classmethod(type,"%Extends","%Collection.AbstractList"):"list",1:"array")
        set element = ##class(%Core.Class).TypeParameter(class,property,"ELEMENTTYPE")
        set type = ##class(%Core.Class).FullName($select(element="":$parameter(type,"ELEMENTTYPE"),1:element),class)
        set kind = ##class(%Compiler.Accessors).KindOf(type)
    }
    if type?1"%Library.Dynamic"1(1"Object",1"Array",1"AbstractObject") set kind = "dynamic"
    if kind="missing" $$$ThrowStatus($$$ERROR($$$ClassDoesNotExist,type))
    if (kind="stream") && '$classmethod(type,"IsCharacter") set field.isBinary = 1
    set field.shape = shape, field.type = type, field.kind = kind
}

/// The name of the first of these methods that a property has, or the empty string.
ClassMethod FirstMethod(class As %String, property As %String, verbs...) As %String [ Private ]
{
    // What the class has written itself wins over what the datatype has.
    for index = 1:1:verbs {
        if ##class(%Core.Class).Origin(class,"Method",property_verbs(index))'="" return property_verbs(index)
    }
    set lineage = ##class(%Core.Class).Lineage(##class(%Core.Class).Type(class,"Property",property)), pointer = 0
    while $listnext(lineage,pointer,type) {
        for index = 1:1:verbs {
            continue:##class(%Core.Definition).Origin(type,"Method",verbs(index))=""
            if ##class(%Compiler.Validation).Has(class,property,verbs(index)) return property_verbs(index)
        }
    }
    quit ""
}

ClassMethod IsTrue(value As %String) As %Boolean [ Private ]
{
    quit (value="true") || value
}

ClassMethod Keyword(class As %String, property As %String, keyword As %String) As %String [ Private ]
{
    quit ##class(%Core.Class).Keyword(class,"Property",property,keyword)
}

}
