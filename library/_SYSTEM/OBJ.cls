/// Utilities for classes and objects. What is loaded or deleted is so in this engine alone, and no progress is written.
/// See <class>%Compiler.Build</class> for what compiling does, and for how classes are named.
Class %SYSTEM.OBJ [ Abstract ]
{

/// Writes the errors of a status, by default those of <var>%objlasterror</var>.
ClassMethod DisplayError(err As %Status = {$get(%objlasterror,1)}) As %Status
{
    quit $system.Status.DisplayError(err)
}

/// A new instance of a class.
ClassMethod New(ClassName As %String = "") As %RegisteredObject
{
    quit $classmethod(ClassName,"%New")
}

/// The stored object with an OID.
ClassMethod Open(ClassName As %String = "", oid As %ObjectIdentity = "") As %RegisteredObject
{
    quit $classmethod(ClassName,"%Open",oid)
}

/// The stored object with an ID.
ClassMethod OpenId(ClassName As %String = "", id As %String = "") As %RegisteredObject
{
    quit $classmethod(ClassName,"%OpenId",id)
}

/// Whether a class could have a name.
ClassMethod IsValidClassname(class As %String = "") As %Status
{
    if $match(class,"%?\p{L}[\p{L}\d]*(\.\p{L}[\p{L}\d]*)*") && ($length(class)<=220) quit $$$OK
    quit $$$ERROR($$$ClassNameInvalid,class)
}

/// True of any class that is there, since its code is always that of its definition.
ClassMethod IsUpToDate(class As %String = "", log As %Boolean = 0, type As %Integer = 1) As %Boolean
{
    quit ##class(%Core.Class).Exists(class)
}

/// Sets <code>items(name)</code> for each class of a package, or of all for <code>*</code>. It knows <code>/includesubpackages</code>.
ClassMethod GetPackageList(ByRef items As %String, package As %String = "", qspec As %String = "") As %Status
{
    set names = ##class(%Compiler.Build).Select($select(package="*":"*",1:package_".*")), pointer = 0
    set isDeep = (package="*") || ##class(%Compiler.Build).Has(qspec,"","includesubpackages",1)
    while $listnext(names,pointer,name) {
        if isDeep || ($piece(name,".",1,*-1)=package) set items(name) = ""
    }
    quit $$$OK
}

/// The same for all classes, and with <code>/percent</code> for those whose names start with that sign too.
ClassMethod GetClassList(ByRef items As %String, qspec As %String = "") As %Status
{
    if ##class(%Compiler.Build).Has(qspec,"","percent") do ..GetPackageList(.items,"%*")
    quit ..GetPackageList(.items,"*")
}

/// Compiles classes.
ClassMethod Compile(ByRef classes As %String = "", qspec As %String = "", ByRef errorlog As %String, recurse As %Boolean = 0) As %Status
{
    quit ..CompileList(.classes,qspec,.errorlog)
}

/// The same. <var>updatedlist</var> gets a subscript for each that had no error.
ClassMethod CompileList(ByRef list As %String = "", qspec As %String = "", ByRef errorlog As %String, ByRef updatedlist As %String) As %Status
{
    quit ..Logged(##class(%Compiler.Build).Compile(##class(%Compiler.Build).Select(.list),.updatedlist),.errorlog)
}

/// Compiles the classes of a package and of those inside it.
ClassMethod CompilePackage(package As %String = "", qspec As %String = "", ByRef errorlog As %String) As %Status
{
    quit ..CompileList(package_".*",qspec,.errorlog)
}

/// Compiles every class whose name has no percent sign.
ClassMethod CompileAll(qspec As %String = "", ByRef errorlog As %String) As %Status
{
    quit ..CompileList("*",qspec,.errorlog)
}

/// Deletes classes. Their files and their data stay.
ClassMethod Delete(ByRef classes As %String = "", qspec As %String = "", ByRef errorlog As %String) As %Status
{
    quit ..Logged(##class(%Compiler.Build).Delete(##class(%Compiler.Build).Select(.classes)),.errorlog)
}

/// The same for a package.
ClassMethod DeletePackage(package As %String = "", qspec As %String = "") As %Status
{
    quit ..Delete(package_".*",qspec)
}

/// Loads a file of source or an export, and with the flag <code>c</code> compiles its classes. <var>loadedlist</var> gets
/// the names, both with commas and as subscripts.
ClassMethod Load(file As %String = "", qspec As %String = "", ByRef errorlog As %String, ByRef loadedlist As %String, listonly As %Boolean = 0) As %Status
{
    quit ..Logged(##class(%Compiler.Build).Load("LoadFile",$listbuild(file),qspec,listonly,.loadedlist),.errorlog)
}

/// The same from a stream that has a class or an XML export.
ClassMethod LoadStream(stream As %Stream.Object, qspec As %String = "", ByRef errorlog As %String, ByRef loadedlist As %String, listonly As %Boolean = 0) As %Status
{
    set text = ##class(%Compiler.Dictionary.Entry).%Contents(stream)
    quit ..Logged(##class(%Compiler.Build).Load("LoadText",$listbuild(text),qspec,listonly,.loadedlist),.errorlog)
}

/// The same for the classes and XML files in a folder.
ClassMethod LoadDir(dir As %String = "", qspec As %String = "", ByRef errorlog As %String, recurse As %Boolean = 0, ByRef loadedlist As %String) As %Status
{
    quit ..ImportDir(dir,"*.cls;*.xml",qspec,.errorlog,recurse,.loadedlist)
}

/// The same for the files of source whose names fit some patterns, which have semicolons between them.
ClassMethod ImportDir(dir As %String = "", wildcards As %String = "", qspec As %String = "", ByRef errorlog As %String, recurse As %Boolean = 0, ByRef imported As %String, listonly As %Boolean = 0) As %Status
{
    try {
        set files = ##class(%Core.Compiler).Files(dir,recurse), pointer = 0, wanted = ""
    } catch exception {
        return ..Logged(exception.AsStatus(),.errorlog)
    }
    set patterns = $translate($zconvert($select(wildcards="":"*",1:wildcards),"L"),";,","||")
    while $listnext(files,pointer,file) {
        set name = $zconvert($piece($translate(file,"\","/"),"/",*),"L")
        if ##class(%Compiler.Build).Fits(name,patterns) set wanted = wanted_$listbuild(file)
    }
    quit ..Logged(##class(%Compiler.Build).Load("LoadFile",wanted,qspec,listonly,.imported),.errorlog)
}

/// Writes classes to a stream as an XML export. Routines cannot be exported.
ClassMethod ExportToStream(ByRef items As %String = "", ByRef stream As %Stream.Object = "", qspec As %String = "", ByRef errorlog As %String) As %Status
{
    set item = ""
    do {
        set text = $zconvert($select(item="":items,1:item),"L")_","
        if $locate(text,"\.(mac|int|inc|gbl),") return ..Logged($$$ERROR($$$GeneralError,"only classes can be exported"),.errorlog)
        set item = $order(items(item))
    } while item'=""
    if '$isobject(stream) set stream = ##class(%Stream.TmpCharacter).%New()
    quit ..Logged(##class(%Compiler.Build).Export(##class(%Compiler.Build).Select(.items),stream),.errorlog)
}

/// The same to a file.
ClassMethod Export(ByRef items As %String = "", filename As %String = "", qspec As %String = "", ByRef errorlog As %String) As %Status
{
    $$$QuitOnError(..ExportToStream(.items,.export,qspec,.errorlog))
    quit ..Logged(##class(%Compiler.UDL.TextServices).%WriteFile(filename,export),.errorlog)
}

/// The same for a package.
ClassMethod ExportPackage(package As %String = "", filename As %String = "", qspec As %String = "", ByRef errorlog As %String) As %Status
{
    quit ..Export(package_".*",filename,qspec,.errorlog)
}

/// Writes a class's source to a file.
ClassMethod ExportUDL(itemname As %String = "", filename As %String = "", qspec As %String = "", ByRef errorlog As %String) As %Status
{
    set class = $listget(##class(%Compiler.Build).Select(itemname),1,itemname)
    quit ..Logged(##class(%Compiler.UDL.TextServices).GetTextAsFile(,class,filename),.errorlog)
}

/// Sets the concurrency of the persistent classes that name none, and gives the one before.
ClassMethod SetConcurrencyMode(mode As %Integer = 1, Output status As %Status) As %Integer
{
    set status = $select((mode?1N)&&(mode<5):$$$OK,1:$$$ERROR($$$ConcurrencyValueInvalid))
    quit ##class(%Core.Storage).Concurrency($select(status:mode,1:""))
}

ClassMethod GetConcurrencyMode() As %Integer
{
    quit ##class(%Core.Storage).Concurrency()
}

/// Gives a status back, with the text of each of its errors in <var>errorlog</var>.
ClassMethod Logged(status As %Status, Output errorlog As %String) As %Status [ Private ]
{
    kill errorlog
    set errorlog = 0
    if 'status do $system.Status.DecomposeStatus(status,.errorlog,"-d") set %objlasterror = status
    quit status
}

/// Writes an object's class and properties.
ClassMethod Dump(oref As %RegisteredObject) As %Status
{
    if '$isobject(oref) quit $$$ERROR($$$GeneralError,oref_" is not an object")
    do ##class(%Core.Commands).Describe(oref)
    quit $$$OK
}

}
