/// A class's source. There is one namespace, so the first argument of each method is not looked at.
Class %Compiler.UDL.TextServices [ Abstract ]
{

/// The source, with a delimiter after each line.
ClassMethod GetTextAsString(pNamespace As %String, pClassName As %String, Output pTextString As %String, pDelimiter As %String = {$char(13,10)}) As %Status
{
    set pTextString = $replace(##class(%Core.Compiler).Text(pClassName),$char(10),pDelimiter)
    quit $select(pTextString="":$$$ERROR($$$ClassDoesNotExist,pClassName),1:$$$OK)
}

/// The same in a stream, which is made if none is given.
ClassMethod GetTextAsStream(pNamespace As %String, pClassName As %String, ByRef pTextStream As %Stream.Object) As %Status
{
    $$$QuitOnError(..GetTextAsString(,pClassName,.text,$char(10)))
    if '$isobject($get(pTextStream)) set pTextStream = ##class(%Stream.TmpCharacter).%New()
    quit pTextStream.Write(text)
}

/// The same in a file.
ClassMethod GetTextAsFile(pNamespace As %String, pClassName As %String, pFileName As %String) As %Status
{
    $$$QuitOnError(..GetTextAsStream(,pClassName,.stream))
    quit ..%WriteFile(pFileName,stream)
}

/// The same with a subscript for each line, and their count under 0.
ClassMethod GetTextAsArray(pNamespace As %String, pClassName As %String, Output pDocumentText) As %Status
{
    kill pDocumentText
    $$$QuitOnError(..GetTextAsString(,pClassName,.text,$char(10)))
    set pDocumentText(0) = $length(text,$char(10))-($extract(text,*)=$char(10))
    for line = 1:1:pDocumentText(0) set pDocumentText(line) = $piece(text,$char(10),line)
    quit $$$OK
}

/// Defines the class that a text declares, which must be the one that is named.
ClassMethod SetTextFromString(pNamespace As %String, pClassname As %String, pTextString As %String, pDelimiter As %String = {$char(13,10)}) As %Status
{
    set texts = $listbuild($replace(pTextString,pDelimiter,$char(10)))
    $$$QuitOnError(##class(%Compiler.Build).Load("LoadText",texts,"",1,.names))
    if names'=(pClassname_".cls") quit $$$ERROR($$$GeneralError,"the text does not declare the class "_pClassname)
    quit ##class(%Compiler.Build).Load("LoadText",texts,"",0)
}

/// The same from a stream.
ClassMethod SetTextFromStream(pNamespace As %String, pClassname As %String, pTextStream As %Stream.Object) As %Status
{
    quit ..SetTextFromString(,pClassname,##class(%Compiler.Dictionary.Entry).%Contents(pTextStream))
}

/// The same from an array of lines.
ClassMethod SetTextFromArray(pNamespace As %String, pClassname As %String, ByRef pDocumentArray) As %Status
{
    set text = ""
    for line = 1:1 {
        quit:'$data(pDocumentArray(line))
        set text = text_pDocumentArray(line)_$char(10)
    }
    quit ..SetTextFromString(,pClassname,text)
}

ClassMethod %WriteFile(name As %String, source As %Stream.Object) As %Status [ Internal ]
{
    set file = ##class(%Stream.FileCharacter).%New(), file.TranslateTable = "UTF8"
    $$$QuitOnError(file.LinkToFile(name))
    quit file.CopyFromAndSave(source)
}

}
