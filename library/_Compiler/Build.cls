/// What compiling comes to here. A class needs none to be used, so this finds its faults now and not when they are
/// reached, and runs its generators and projections for what they do besides.
Class %Compiler.Build [ Abstract ]
{

/// The classes that names mean. They are a text with commas or the subscripts of an array, and may have
/// <code>.cls</code>, <code>*</code> and <code>?</code>. After <code>'</code> or <code>-</code> one is taken out again.
/// Routines and include files are left out.
ClassMethod Select(ByRef items As %String) As %List
{
    set patterns = $listfromstring($get(items)), item = "", pointer = 0
    for {
        set item = $order(items(item))
        quit:item=""
        set patterns = patterns_$listbuild(item)
    }
    while $listnext(patterns,pointer,pattern) {
        set pattern = $zstrip($get(pattern),"<>W"), extension = $zconvert($piece(pattern,".",*),"L")
        continue:(pattern="")||((pattern[".")&&(",mac,int,inc,"[(","_extension_",")))
        if extension="cls" set pattern = $piece(pattern,".",1,*-1)
        if "'-"[$extract(pattern) {
            set excluded($extract(pattern,2,*)) = ""
        } else {
            do ..Match(pattern,.selected)
        }
    }
    for {
        set item = $order(excluded(item))
        quit:item=""
        do ..Match(item,.unwanted)
    }
    set names = ""
    for {
        set item = $order(selected(item))
        quit:item=""
        if '$data(unwanted(item)) set names = names_$listbuild(item)
    }
    quit names
}

/// A wildcard does not stand for the percent sign at the start of a name.
ClassMethod Match(pattern As %String, ByRef found) [ Private ]
{
    if $translate(pattern,"*?")=pattern set found(##class(%Core.Class).FullName(pattern)) = "" quit
    set names = ##class(%Core.Compiler).Classes(), pointer = 0
    while $listnext(names,pointer,name) {
        if (($extract(name)="%")=($extract(pattern)="%")) && ..Fits(name,pattern) set found(name) = ""
    }
}

/// Whether a name fits a pattern with <code>*</code> and <code>?</code>.
ClassMethod Fits(name As %String, pattern As %String) As %Boolean
{
    quit $match(name,$replace($replace($replace(pattern,".","\."),"*",".*"),"?","."))
}

/// Whether qualifiers have a flag such as <code>c</code>, or a name such as <code>/compile</code>, turned on.
ClassMethod Has(qualifiers As %String, flag As %String, name As %String, default As %Boolean = 0) As %Boolean
{
    set qualifiers = $zconvert(qualifiers,"L"), flags = $piece(qualifiers,"/"), isOn = default
    if (flag'="") && (flags[flag) set isOn = flags'[("-"_flag)
    for index = 2:1:$length(qualifiers,"/") {
        set part = $zstrip($piece(qualifiers,"/",index),"*W")
        if $piece(part,"=")=name set isOn = $piece(part,"=",2)'=0
        if part=("no"_name) set isOn = 0
    }
    quit isOn
}

/// Compiles classes, and gives all their errors. <var>compiled</var> gets the names of those that have none.
ClassMethod Compile(names As %List, ByRef compiled) As %Status
{
    new %mliteQueue
    set status = $$$OK, pointer = 0, type = ""
    while $listnext(names,pointer,name) {
        set %mliteQueue($increment(%mliteQueue)) = name
    }
    for position = 1:1 {
        quit:'$data(%mliteQueue(position),name)
        continue:$increment(seen(name))>1
        set result = ..CompileOne(name,.types), status = $$$ADDSC(status,result)
        if result set compiled(name_".cls") = ""
    }
    for {
        set type = $order(types(type))
        quit:type=""
        set status = $$$ADDSC(status,$classmethod(type,"EndCompile",""))
    }
    quit status
}

ClassMethod CompileOne(name As %String, ByRef types) As %Status [ Private ]
{
    set class = ##class(%Core.Class).Resolve(name)
    if class="" quit $$$ERROR($$$ClassDoesNotExist,name)
    try {
        set fault = ##class(%Core.Compiler).Check(class)
        if fault'="" $$$ThrowStatus($$$ERROR($$$GeneralError,fault))
        if $data(^||%mlite.Projected(class)) $$$ThrowOnError(..Project(class,"RemoveProjection",1))
        if ##class(%Compiler.Generator).Generators(class)'="" {
            do ##class(%Core.Compiler).Refresh(class)
            do ##class(%Compiler.Generator).RunAll(class)
        }
        set status = ..Project(class,"CreateProjection",,.types), ^||%mlite.Projected(class) = ""
    } catch exception {
        set status = exception.AsStatus()
    }
    quit $select(status:status,1:$$$ADDSC(status,$$$ERROR($$$ErrorCompilingClass,class)))
}

/// Calls a method of each of a class's projections.
ClassMethod Project(class As %String, method As %String, recompile As %Boolean = 0, ByRef types) As %Status [ Private ]
{
    set names = ##class(%Core.Class).Members(class,"Projection"), pointer = 0
    while $listnext(names,pointer,name) {
        continue:##class(%Core.Class).Keyword(class,"Projection",name,"NotInheritable")&&(##class(%Core.Class).Origin(class,"Projection",name)'=class)
        set type = ##class(%Core.Class).Type(class,"Projection",name), types(type) = "", given = ##class(%Core.Class).Members(type,"Parameter")
        kill parameters
        for index = 1:1:$listlength(given) set parameters($list(given,index)) = $parameter(type,$list(given,index))
        set given = ##class(%Core.Class).TypeParameters(class,name,"Projection")
        for index = 1:1:$listlength(given) {
            set parameters($list(given,index)) = ##class(%Core.Class).TypeParameter(class,name,$list(given,index),"Projection")
        }
        if method="CreateProjection" {
            set status = $classmethod(type,method,class,.parameters,"","")
        } else {
            set status = $classmethod(type,method,class,.parameters,recompile,"","")
        }
        if 'status return status
    }
    quit $$$OK
}

/// Deletes classes, after their projections.
ClassMethod Delete(names As %List) As %Status
{
    set status = $$$OK, pointer = 0
    while $listnext(names,pointer,name) {
        if ##class(%Core.Class).Exists(name) {
            set result = ..Project(name,"RemoveProjection")
            if result set result = ##class(%Dictionary.ClassDefinition).%DeleteId(name)
            kill ^||%mlite.Projected(name)
        } else {
            set result = $$$ERROR($$$ClassDoesNotExist,name)
        }
        set status = $$$ADDSC(status,result)
    }
    quit status
}

/// Loads files, or with the method LoadText texts, and compiles their classes if the qualifiers say so.
ClassMethod Load(method As %String, sources As %List, qualifiers As %String, listOnly As %Boolean, Output loaded) As %Status
{
    kill loaded
    set status = $$$OK, pointer = 0, all = ""
    while $listnext(sources,pointer,source) {
        try {
            set names = $classmethod("%Core.Compiler",method,source,listOnly), all = all_names
            for index = 1:1:$listlength(names) set loaded($list(names,index)) = ""
        } catch exception {
            set status = $$$ADDSC(status,exception.AsStatus())
        }
    }
    if 'listOnly && ..Has(qualifiers,"c","compile") set status = $$$ADDSC(status,..Compile(..Select(.loaded)))
    set loaded = $listtostring(all)
    quit status
}

/// An XML export of classes.
ClassMethod Export(names As %List, stream As %Stream.Object) As %Status
{
    set text = "<?xml version=""1.0"" encoding=""UTF-8""?>"_$char(10)_"<Export generator=""IRIS"" version=""26"">"_$char(10), pointer = 0
    $$$QuitOnError(stream.Write(text))
    while $listnext(names,pointer,name) {
        if '##class(%Core.Class).Exists(name) return $$$ERROR($$$ClassDoesNotExist,name)
        $$$ReturnOnError(stream.Write(##class(%Dictionary.ClassDefinition).%OpenId(name).%Xml()))
    }
    quit stream.Write("</Export>"_$char(10))
}

}
