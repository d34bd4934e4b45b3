/// Lays JSON out for reading. The input is a text, a stream, or a dynamic object or array.
Class %JSON.Formatter Extends %RegisteredObject
{

/// With 0, it is all on one line.
Property Indent As %Boolean [ InitialExpression = 1 ];

/// What stands before a line, once for each level.
Property IndentChars As %String [ InitialExpression = "  " ];

/// What ends a line.
Property LineTerminator As %String [ InitialExpression = {$char(13,10)} ];

/// Writes it to the current device.
Method Format(input) As %Status
{
    set status = ..FormatToString(input,.text)
    write text
    quit status
}

/// Writes it to a stream, which is made if none is given.
Method FormatToStream(input, ByRef export As %Stream.Object) As %Status
{
    $$$QuitOnError(..FormatToString(input,.text))
    if '$isobject($get(export)) set export = ##class(%Stream.TmpCharacter).%New()
    quit export.Write(text)
}

/// Gives it as a text.
Method FormatToString(input, ByRef export As %String = "") As %Status
{
    try {
        set compact = ##class(%JSON.Importer).Parse(input).%ToJSON()
        set export = $select(..Indent:..Indented(compact),1:compact)
    } catch error {
        set export = ""
        return error.AsStatus()
    }
    quit 1
}

Method Indented(compact As %String) As %String [ Private ]
{
    set text = "", newLine = ..LineTerminator, (isQuoted,isEscaped) = 0
    for index = 1:1:$length(compact) {
        set character = $extract(compact,index)
        if isQuoted {
            set isQuoted = isEscaped || (character'=""""), isEscaped = 'isEscaped && (character="\")
        } elseif character="""" {
            set isQuoted = 1
        } elseif "{["[character {
            set newLine = newLine_..IndentChars
            if "}]"'[$extract(compact,index+1) set character = character_newLine
        } elseif "}]"[character {
            set newLine = $extract(newLine,1,*-$length(..IndentChars)), character = newLine_character
        } elseif character="," {
            set character = ","_newLine
        }
        set text = text_character
    }
    quit text
}

}
