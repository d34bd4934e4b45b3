/// Lists of classes.
Class %Dictionary.ClassDefinitionQuery [ Abstract ]
{

/// The descendants of a class, in the order of their names. Those whose names start with <var>ignore</var> are left out.
Query SubclassOf(superclass As %String, ignore As %String = "") As %Query(ROWSPEC = "Name:%String")
{
}

ClassMethod SubclassOfExecute(ByRef QHandle As %Binary, superclass As %String = "", ignore As %String = "") As %Status
{
    kill QHandle
    set superclass = ##class(%Core.Class).FullName(superclass), classes = ##class(%Core.Compiler).Classes(), pointer = 0
    while $listnext(classes,pointer,class) {
        continue:(class=superclass)||((ignore'="")&&($extract(class,1,$length(ignore))=ignore))
        // A class that cannot be read descends from nothing.
        try {
            if $classmethod(class,"%Extends",superclass) set QHandle(class) = ""
        } catch {}
    }
    quit $$$OK
}

ClassMethod SubclassOfFetch(ByRef QHandle As %Binary, ByRef Row As %List, ByRef AtEnd As %Integer = 0) As %Status
{
    set class = $order(QHandle("")), AtEnd = (class=""), Row = $select(AtEnd:"",1:$listbuild(class))
    if 'AtEnd kill QHandle(class)
    quit $$$OK
}

ClassMethod SubclassOfClose(ByRef QHandle As %Binary) As %Status
{
    kill QHandle
    quit $$$OK
}

}
