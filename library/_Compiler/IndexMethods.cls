/// Writes an index's <code>Exists</code> and, for a unique one, its <code>Open</code> and <code>Delete</code>.
Class %Compiler.IndexMethods [ Abstract ]
{

/// The method's text, or the empty string if the index has no such one.
ClassMethod Method(class As %String, name As %String, verb As %String) As %String
{
    if '$listfind($listbuild("Exists","Open","Delete"),verb) || '$classmethod(class,"%Extends","%Library.Persistent") quit ""
    set extent = $parameter(class,"%LAYOUT"), index = extent.IndexNamed(name)
    if index="" {
        if '##class(%Core.Class).Keyword(class,"Index",name,"IdKey") quit ""
        set count = $listlength(extent.KeyProperties)+extent.HasCounter
    } else {
        if index.IsBitmap || ((verb'="Exists") && 'index.IsUnique) quit ""
        set count = index.Parts
    }
    set (formals,values) = ""
    for part = 1:1:count set formals = formals_"key"_part_" = """", ", $piece(values,",",part) = "key"_part
    set head = "ClassMethod "_$$$QN(name_verb)_"("_formals
    set find = "set values = $listbuild("_values_"), id = ##class(%Compiler.IndexMethods).Find($classname(),"_$$$QUOTE(name)_",values) "
    if verb="Exists" quit head_"ByRef id) { "_find_"quit id'="""" }"
    set missing = "$system.Status.Error("_$select(verb="Open":$$$KeyValueNotFoundOpen,1:$$$KeyValueNotFoundDelete)_","_$$$QUOTE(name)_",$listtostring(values,"":""))"
    if verb="Delete" quit head_"concurrency = -1) { "_find_"quit $select(id="""":"_missing_",1:..%DeleteId(id,concurrency)) }"
    quit head_"concurrency = -1, ByRef sc) { "_find_"if id="""" { set sc = "_missing_" quit """" } quit ..%OpenId(id,concurrency,.sc) }"
}

/// The first ID that an index has for these values, or the empty string.
ClassMethod Find(class As %String, name As %String, values As %List) As %String
{
    set extent = $parameter(class,"%LAYOUT"), index = extent.IndexNamed(name)
    if index="" {
        set id = $listtostring(values,"||")
        quit $select(extent.ClassOf(id)="":"",1:id)
    }
    do index.Search(extent,values,.ids,1)
    quit $get(ids(1))
}

}
