/// Writes a trigger's code as the method <code>NamePull(id,.old,.new)</code>, which takes two rows.
Class %Compiler.TriggerMethods [ Abstract ]
{

/// The method's text, or the empty string for any other verb.
ClassMethod Method(class As %String, name As %String, verb As %String) As %String
{
    if verb'="Pull" quit ""
    set language = $zconvert(##class(%Core.Class).Keyword(class,"Trigger",name,"Language","objectscript"),"L")
    set mode = $zconvert(##class(%Core.Class).Keyword(class,"Trigger",name,"CodeMode","code"),"L")
    if (mode'="code") || '$listfind($listbuild("objectscript","cache"),language) {
        do ##class(%Core.Storage).Refuse("the trigger "_name_" of "_class_" is not supported: only plain ObjectScript is")
    }
    set code = ##class(%Core.Class).Body(class,"Trigger",name), body = $piece(code,"{"), isQuoted = 0
    for index = 2:1:$length(code,"{") {
        // A brace inside a string is no field's.
        set rest = $piece(code,"{",index), isQuoted = '($length($piece(body,$char(10),*),"""")#2)
        set value = $select(isQuoted||(rest'["}"):"",1:..Field(class,$piece(rest,"}")))
        set body = body_$select(value="":"{"_rest,1:value_$piece(rest,"}",2,*))
    }
    set head = "ClassMethod "_$$$QN(name_verb)_"(%rowId, ByRef %oldRow, ByRef %newRow) [ ProcedureBlock = 0 ]"
    quit head_$char(10)_"{"_$char(10)_" "_body_$char(10)_"}"
}

/// The expression for what stands in braces, or the empty string if that is no field.
ClassMethod Field(class As %String, text As %String) As %String [ Private ]
{
    set name = $piece(text,"*"), which = $zconvert($piece(text,"*",2,*),"U"), word = $zconvert(name,"U")
    if (name="") || '$listfind($listbuild("","N","O","C"),which) quit ""
    if word="%%OPERATION" quit "%oper"
    if (word="%%CLASSNAME") || (word="%%CLASSNAMEQ") quit $select(word["Q":$$$QUOTE(class),1:class)
    if word="%%TABLENAME" {
        set schema = $translate($piece(class,".",1,*-1),".","_"), table = ##class(%Core.Class).ClassKeyword(class,"SqlTableName",$piece(class,".",*))
        quit $$$QUOTE($select(schema="User":"SQLUser",1:schema)_"."_table)
    }
    set path = ..Path(class,name)
    if (path="") && $listfind($listbuild("ID","%ID","%%ID"),word) quit $select(which="C":"(%oper=""INSERT"")",1:"%rowId")
    if path="" quit ""
    set start = "##class("_class_").#%LAYOUT.Rules().FieldValue(%rowId,"
    set old = start_".%oldRow,"_$$$QUOTE(path)_")", new = start_".%newRow,"_$$$QUOTE(path)_")"
    quit $case(which,"O":old,"C":"((%oper=""INSERT"")||("_old_"'="_new_"))",:new)
}

/// SQL's <code>Home_City</code> is <code>Home.City</code>.
ClassMethod Path(class As %String, field As %String) As %String [ Private ]
{
    set property = ##class(%Compiler.Accessors).PropertyOfField(class,field)
    if (property'="") || (field'["_") quit property
    set property = ##class(%Compiler.Accessors).PropertyOfField(class,$piece(field,"_"))
    if property="" quit ""
    set type = ##class(%Core.Class).Type(class,"Property",property)
    if ##class(%Compiler.Accessors).KindOf(type)'="serial" quit ""
    set rest = ..Path(type,$piece(field,"_",2,*))
    quit $select(rest="":"",1:property_"."_rest)
}

}
