/// Runs a method generator when its method is first needed for a class. The program sees nothing of the run but what
/// the generator does to globals.
Class %Compiler.Generator [ Abstract ]
{

/// The method as <var>class</var> has it from <var>origin</var>; or the empty string, if the generator writes nothing.
ClassMethod Method(class As %String, name As %String, origin As %String) As %String
{
    // A generator is run once for a class, though others may have to come after it.
    set serial = ##class(%Core.Compiler).Serial(class)
    if $data(^||%mlite.Generated(serial,"method",origin,name),text) quit text
    set text = ..Write(class,"",name,origin)
    set ^||%mlite.Generated(serial,"method",origin,name) = text
    quit text
}

/// The method that a property has from a generator of its datatype, or of a PropertyClass.
ClassMethod PropertyMethod(class As %String, property As %String, verb As %String, source As %String) As %String
{
    quit ..Write(class,property,verb,##class(%Core.Class).Origin(source,"Method",verb))
}

/// Runs all the generators that a class has, and tells whether there are any.
ClassMethod RunAll(class As %String) As %Boolean
{
    set names = ..Generators(class), pointer = 0
    while $listnext(names,pointer,name) {
        do ..Method(class,name,##class(%Core.Class).Origin(class,"Method",name))
    }
    quit names'=""
}

/// The names of those of a class's methods that are generated.
ClassMethod Generators(class As %String) As %List
{
    set names = ##class(%Core.Class).Members(class,"Method"), pointer = 0, generators = ""
    while $listnext(names,pointer,name) {
        if ..ModeOf(##class(%Core.Class).Origin(class,"Method",name),name)["generator" set generators = generators_$listbuild(name)
    }
    quit generators
}

ClassMethod ModeOf(origin As %String, name As %String) As %String [ Private ]
{
    quit $zconvert(##class(%Core.Definition).Keyword(origin,"Method",name,"CodeMode"),"L")
}

ClassMethod Write(class As %String, property As %String, name As %String, origin As %String) As %String [ Private ]
{
    set place = class_":"_property_name, waiting = $get(%mliteGenerators)
    if $listfind(waiting,$listbuild(place,origin)) $$$ThrowStatus($$$ERROR($$$GeneralError,"the generator of "_place_" needs the method that it is to write"))
    new (%mliteGenerators)
    new %mliteGenerators
    set %mliteGenerators = waiting_$listbuild($listbuild(place,origin))
    if property="" do ..RunEarlier(class,name,origin)
    do ..Prepare(class,property,name,origin)
    set mode = ..ModeOf(origin,name)
    if mode="objectgenerator" do ..PrepareObjects(class,property,name,origin)
    try {
        set status = ##class(%Core.Compiler).Generate(class,origin,name)
    } catch exception {
        set status = exception.AsStatus()
    }
    if $extract(status)=0 {
        if status=0 set status = $$$ERROR($$$GeneralError,"it gave 0")
        $$$ThrowStatus($$$ERROR($$$ErrorRunningGenerator,$system.Status.GetErrorText(status),place))
    }
    set code = ..Code(.mode)
    if $zstrip(code,"*WC")="" quit ""
    quit ..Heading(property_name,name,origin,mode)_$char(10)_"{"_$char(10)_..Includes(class,origin)_code_$char(10)_"}"
}

ClassMethod RunEarlier(class As %String, name As %String, origin As %String) [ Private ]
{
    set names = $listfromstring(##class(%Compiler.Keywords).OfMember("%Core.Class",origin,"Method",name,"GenerateAfter")), pointer = 0
    while $listnext(names,pointer,earlier) {
        set source = ##class(%Core.Class).Origin(class,"Method",earlier)
        if (source'="") && (..ModeOf(source,earlier)["generator") do ..Method(class,earlier,source)
    }
}

/// Sets the variables that both kinds of generator have.
ClassMethod Prepare(class As %String, property As %String, name As %String, origin As %String) [ Private ]
{
    set %mliteSerial = ##class(%Core.Compiler).Serial(class)
    set (%class,%classname) = class, (%method,%methodname) = name, (%property,%member,%pqname) = property
    set %code = 0, %codemode = $$$cMETHCODEMODECODE, pointer = 0
    if property="" {
        set %mode = "method", (%kind,%membertype) = $$$cCLASSmethod, names = ##class(%Core.Class).Members(class,"Parameter")
        while $listnext(names,pointer,parameter) {
            set %parameter(parameter) = $$$comMemberKeyGet(class,$$$cCLASSparameter,parameter,$$$cPARAMdefault)
        }
    } else {
        set %mode = "propertymethod", (%kind,%membertype) = $$$cCLASSproperty, names = ##class(%Core.Class).TypeParameters(class,property)
        while $listnext(names,pointer,parameter) {
            set %parameter(parameter) = ##class(%Core.Class).TypeParameter(class,property,parameter)
        }
    }
}

ClassMethod PrepareObjects(class As %String, property As %String, name As %String, origin As %String) [ Private ]
{
    set %code = ##class(%Stream.MethodGenerator).%New()
    set %class = ##class(%Dictionary.ClassDefinition).%OpenId(class)
    set %compiledclass = ##class(%Dictionary.CompiledClass).%OpenId(class)
    set %method = ##class(%Dictionary.MethodDefinition).IDKEYOpen(origin,name)
    if property="" {
        set %compiledmethod = ##class(%Dictionary.CompiledMethod).IDKEYOpen(class,name)
    } else {
        set %compiledmethod = ##class(%Dictionary.CompiledMethod).IDKEYOpen(origin,name)
        do ##class(%Core.Object).WriteStorage(%compiledmethod,"parent",##class(%Dictionary.CompiledProperty).IDKEYOpen(class,property))
    }
    set %objcompiledmethod = %compiledmethod
}

/// What the generator has written, and the CodeMode that it has asked for.
ClassMethod Code(Output mode As %String) As %String [ Private ]
{
    if $isobject($get(%code)) {
        set mode = %code.CodeMode
        quit $translate(##class(%Compiler.Dictionary.Entry).%Contents(%code),$char(13))
    }
    set mode = $get(%codemode,"code"), code = ""
    // An expression may be the variable's own value, in the place of the count of lines.
    if ($data(%code)=1) && (%code'=0) quit %code
    for line = 1:1:+$get(%code) set code = code_$get(%code(line))_$char(10)
    quit $translate(code,$char(13))
}

/// The generator's own formals and keywords are those of the method.
ClassMethod Heading(method As %String, name As %String, origin As %String, mode As %String) As %String [ Private ]
{
    set formals = ##class(%Core.Class).Formals(origin,"Method",name), pointer = 0, list = ""
    while $listnext(formals,pointer,formal) {
        set list = list_", "_$list(formal)_$select($list(formal,3)="...":"...",1:"")
        if $list(formal,4)'="" set list = list_" = "_$list(formal,4)
    }
    set isProcedure = ##class(%Core.Class).ClassKeyword(origin,"ProcedureBlock",1)
    set keywords = "CodeMode = "_mode_", ProcedureBlock = "_##class(%Core.Class).Keyword(origin,"Method",name,"ProcedureBlock",isProcedure)
    set keywords = keywords_", PublicList = ("_##class(%Core.Class).Keyword(origin,"Method",name,"PublicList")_")"
    if ##class(%Core.Class).Keyword(origin,"Method",name,"Private") set keywords = keywords_", Private"
    set word = $select(##class(%Core.Class).Keyword(origin,"Method",name,"ClassMethod"):"ClassMethod",1:"Method")
    quit word_" "_$$$QN(method)_"("_$extract(list,3,*)_") [ "_keywords_" ]"
}

/// The code may use the macros of the class that it is for, and those of the class that has the generator.
ClassMethod Includes(class As %String, origin As %String) As %String [ Private ]
{
    if class=origin quit ""
    set names = ##class(%Core.Class).ClassKeyword(class,"IncludeCode")_","_##class(%Core.Class).ClassKeyword(origin,"IncludeCode"), lines = ""
    for index = 1:1:$length(names,",") {
        if $piece(names,",",index)'="" set lines = lines_"#include "_$piece(names,",",index)_$char(10)
    }
    quit lines
}

}
