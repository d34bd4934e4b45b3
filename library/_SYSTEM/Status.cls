/// Takes statuses apart. <code>OK</code>, <code>Error</code>, <code>IsOK</code>, <code>IsError</code> and
/// <code>AppendStatus</code> are built in.
Class %SYSTEM.Status [ Abstract ]
{

/// Where an error has the status that is embedded in it: after its code, eight arguments and its place.
Parameter EMBEDDED [ Internal ] = 11;

/// <var>statuscode1</var>, whose last error has <var>statuscode2</var> as its cause.
ClassMethod EmbedStatus(statuscode1 As %Status, statuscode2 As %Status) As %Status
{
    if statuscode1 || (statuscode1="") quit statuscode2
    if statuscode2 || (statuscode2="") quit statuscode1
    set errors = ..Errors(statuscode1), last = $list(errors,*)
    set $list(last,..#EMBEDDED) = ..EmbedStatus($listget(last,..#EMBEDDED),statuscode2)
    set $list(errors,$listlength(errors)) = last
    quit "0 "_errors
}

/// Whether any error of the status has one of these codes.
ClassMethod Equals(statuscode As %Status, statusids...) As %Boolean
{
    set errors = ..Errors(statuscode), pointer = 0
    while $listnext(errors,pointer,error) {
        for index = 1:1:$get(statusids) {
            if ..PlainCode($get(statusids(index)))=..PlainCode($listget(error)) return 1
        }
    }
    quit 0
}

/// The codes of the errors, with commas between them.
ClassMethod GetErrorCodes(statuscode As %Status) As %String
{
    set errors = ..Errors(statuscode), pointer = 0, codes = ""
    while $listnext(errors,pointer,error) {
        set codes = codes_","_$listget(error)
    }
    quit $extract(codes,2,*)
}

/// The texts of the errors, each on a line.
ClassMethod GetErrorText(statuscode As %Status, language As %String = "") As %String
{
    set errors = ..Errors(statuscode), pointer = 0, text = ""
    while $listnext(errors,pointer,error) {
        set text = text_$select(text="":"",1:$char(13,10))_..Text(error,language)
    }
    quit text
}

/// The text of one error.
ClassMethod GetOneErrorText(statuscode As %Status, index As %Integer = 1, language As %String = "") As %String
{
    set error = ..ErrorAt(statuscode,index)
    quit $select(error="":"",1:..Text(error,language))
}

/// The text of one error, without its number.
ClassMethod GetOneStatusText(statuscode As %Status, index As %Integer = 1, language As %String = "") As %String
{
    set error = ..ErrorAt(statuscode,index)
    quit $select(error="":"",1:..Message(error,language))
}

/// Writes the text of each error on a new line.
ClassMethod DisplayError(statuscode As %Status) As %Status
{
    set text = ..GetErrorText(statuscode)
    if text="" quit 1
    for line = 1:1:$length(text,$char(13,10)) write !,$piece(text,$char(13,10),line)
    quit 1
}

/// Adds a numbered node to <var>errorlist</var> for each error: its text, and under that its <code>code</code>,
/// <code>dcode</code>, <code>domain</code>, <code>param</code> and <code>embeddederror</code>. The flag
/// <code>d</code> writes the texts too.
ClassMethod DecomposeStatus(statuscode As %Status, ByRef errorlist, qspec As %String = "", language As %String = "") As %Status
{
    set errors = ..Errors(statuscode), pointer = 0, errorlist = +$get(errorlist)
    while $listnext(errors,pointer,error) {
        kill node, causes
        set node = ..Text(error,language), node("dcode") = $listget(error)
        set node("code") = ..Split($listget(error),.domain), node("domain") = domain
        set node("param") = ..Arguments(error,.arguments)
        merge node("param") = arguments
        if $listget(error,..#EMBEDDED)'="" {
            do ..DecomposeStatus($list(error,..#EMBEDDED),.causes,"",language)
            merge node("embeddederror") = causes
        }
        set errorlist = errorlist+1
        merge errorlist(errorlist) = node
    }
    set flags = $zconvert($piece(qspec,"/"),"L")
    if (flags["d") && (flags'["-d") do ..DisplayError(statuscode)
    quit 1
}

/// The SQLCODE of an SQL error, with its message; -400 and the text for any other error; 0 for success.
ClassMethod StatusToSQLCODE(statuscode As %Status, Output message As %String, language As %String = "") As %Integer
{
    set error = ..ErrorAt(statuscode,1), code = $listget(error)
    if (code=$$$SQLCode) || (code=$$$SQLError) {
        set message = $listget(error,3)
        quit $listget(error,2)
    }
    set message = ..GetErrorText(statuscode,language)
    quit $select(error="":0,1:-400)
}

/// The errors of a status. What is no status is an error itself.
ClassMethod Errors(status As %Status) As %List [ Internal ]
{
    if status quit ""
    if (status="") || (status=0) quit $listbuild($listbuild("00"))
    set errors = $extract(status,3,*), pointer = 0
    set isValid = ($extract(status,1,2)="0 ") && (errors'="") && $listvalid(errors)
    while isValid && $listnext(errors,pointer,error) {
        set isValid = ($get(error)'="") && $listvalid(error)
    }
    if isValid quit errors
    quit $listbuild($listbuild($$$InvalidStatusCodeStructure,$$$QUOTE(status)))
}

ClassMethod ErrorAt(status As %Status, index As %Integer) As %List [ Internal, Private ]
{
    quit $listget(..Errors(status),$select(index<1:1,1:index))
}

/// Gives the count of an error's arguments, and them.
ClassMethod Arguments(error As %List, Output arguments) As %Integer [ Internal ]
{
    kill arguments
    set arguments = 0
    for index = 1:1:8 {
        if $listdata(error,index+1) set arguments = index, arguments(index) = $list(error,index+1)
    }
    quit arguments
}

/// A code is a number of the system's, or <code>&lt;domain&gt;id</code>. This gives the id.
ClassMethod Split(code As %String, Output domain As %String) As %String [ Internal, Private ]
{
    set domain = "%ObjectErrors"
    if code'?1"<"1.E1">".E quit code
    set domain = $extract($piece(code,">"),2,*)
    quit $piece(code,">",2,*)
}

ClassMethod PlainCode(code As %String) As %String [ Internal, Private ]
{
    set id = ..Split(code,.domain)
    quit $select(domain="%ObjectErrors":id,1:code)
}

ClassMethod Text(error As %List, language As %String) As %String [ Internal, Private ]
{
    set code = ..PlainCode($listget(error)), cause = $listget(error,..#EMBEDDED)
    set text = "ERROR "_$select($extract(code)="<":"",1:"#")_code_": "_..Message(error,language)
    if cause="" quit text
    quit text_$char(13,10)_"  > "_..GetErrorText(cause,language)
}

ClassMethod Message(error As %List, language As %String) As %String [ Internal, Private ]
{
    set code = ..PlainCode($listget(error)), template = ..SystemText(code)
    do ..Arguments(error,.arguments)
    if template="" {
        set id = ..Split(code,.domain)
        set template = ##class(%MessageDictionary).%Find(language,domain,id)
    }
    if template'="" quit ##class(%MessageDictionary).FormatText(template,arguments...)
    set text = "Unknown status code: "_code
    if arguments=0 quit text
    quit text_" ("_$listtostring($list(error,2,arguments+1),",",1)_")"
}

/// The text that <code>%occErrors.inc</code> gives a number, or the empty string.
ClassMethod SystemText(code As %Integer) As %String [ CodeMode = native, Internal ]
{
}

}
