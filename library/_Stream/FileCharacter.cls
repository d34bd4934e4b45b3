/// Characters in a file.
Class %Stream.FileCharacter Extends %Stream.FileBinary
{

Parameter %ISCHARACTER = 1;

/// How characters become bytes, such as UTF8, RAW, CP1252 or UnicodeLittle. While it is 0 a byte-order mark decides,
/// and without one the table is UTF8.
Property TranslateTable As %String [ InitialExpression = 0, Transient ];

/// The byte-order mark that the file was found to have. A file that is written anew starts with it.
Property BOM As %String [ Transient ];

/// Whether a CR and an LF are written as an LF alone.
Property StreamFormatWrite As %Boolean [ InitialExpression = 1, Transient ];

/// Whether <property>BOM</property> came from a file, and so is not meant for the next.
Property %HasFoundMark As %Boolean [ InitialExpression = 0, Internal, Private, Transient ];

Method TranslateTableSet(table As %String) As %Status
{
    set i%TranslateTable = table
    if i%%IsWriting=1 do ..%Translate()
    if $isobject(i%%Reader) {
        set passed = ##class(%Core.Reader).Passed(i%%Reader), i%%Reader = ""
        do ..MoveTo(passed+1)
    }
    quit $$$OK
}

Method StreamFormatWriteSet(isStream As %Boolean) As %Status
{
    set i%StreamFormatWrite = isStream
    if i%%IsWriting=1 do ..%Translate()
    quit $$$OK
}

/// Whether what has been read was UTF-16.
Method IsFileUnicode() As %Boolean
{
    quit $extract(..%Table(1),1,7)="Unicode"
}

Method LinkToFile(filename As %String = "") As %Status
{
    if i%%HasFoundMark set i%BOM = "", i%%HasFoundMark = 0
    quit ##super(filename)
}

/// What is added must be in the encoding that the file has.
Method MoveToEnd() As %Status
{
    if '$isobject(i%%Draft), i%%Linked'="", ##class(%Core.File).Fact(i%%Linked,"size")>0 do ..MoveTo(1)
    quit ##super()
}

Method %Table(isForWriting As %Boolean = 0) As %String [ Internal, Private ]
{
    if (i%TranslateTable'=0) || 'isForWriting quit i%TranslateTable
    quit $case(i%BOM,$char(255,254):"UnicodeLittle",$char(254,255):"UnicodeBig",:"UTF8")
}

Method %NoteMark(mark As %Binary) [ Internal, Private ]
{
    if mark'="" set i%BOM = mark, i%%HasFoundMark = 1
}

Method %Translate(isAtStart As %Boolean = 0) [ Internal, Private ]
{
    // The old contents' mark would be wrong for a table that has been chosen since.
    if isAtStart, i%BOM'="", 'i%%HasFoundMark || (i%TranslateTable=0) {
        do ##class(%Core.Draft).Write(i%%Draft,i%BOM)
        set i%%Extra = -$length(i%BOM)
    }
    do ##class(%Core.Draft).Translate(i%%Draft,..%Table(1),i%StreamFormatWrite)
}

/// A table that has been set is the fourth item.
Method %Oid() As %ObjectIdentity
{
    set oid = ##super()
    if oid'="", i%TranslateTable'=0 set $list(oid,4) = i%TranslateTable
    quit oid
}

ClassMethod %NewFor(oid As %ObjectIdentity) As %Stream.Object [ Internal, Private ]
{
    set stream = ##super(oid)
    if stream'="", $listlength(oid)>3 set stream.TranslateTable = $listget(oid,4)
    quit stream
}

}
