/// Bytes in a file. What is written goes to a temporary file, which takes the linked file's place at
/// <method>%Save</method>, or is removed if the stream is closed first.
Class %Stream.FileBinary Extends %Stream.Object
{

Parameter %ISCHARACTER = 0;

/// The extension of a file whose name the stream chooses.
Parameter FILEEXT = "stream";

Parameter GZIP = 0;

/// The file that it is linked to or, if there is none, its temporary file. Setting it is
/// <method>LinkToFile</method>, with any error left in <var>%objlasterror</var>.
Property Filename As %String [ Calculated ];

/// Empty unless the file is there.
Property CanonicalFilename As %String [ Calculated ];

/// A line ends at any one of these characters, and <method>WriteLine</method> writes them all.
Property LineTerminator As %String [ InitialExpression = {$char(10)}, Transient ];

/// Whether the linked file goes when the stream is closed. Saving turns it off.
Property RemoveOnClose As %Boolean [ InitialExpression = 0, Transient ];

/// The absolute name of the linked file.
Property %Linked As %String [ Internal, Private, Transient ];

/// Whether it has been linked since it was saved.
Property %IsNewlyLinked As %Boolean [ InitialExpression = 0, Internal, Private, Transient ];

/// What has been written and not saved.
Property %Draft As %RawString [ Internal, Private, Transient ];

/// Whether the draft has only what is to follow the linked file's contents.
Property %IsAddition As %Boolean [ InitialExpression = 0, Internal, Private, Transient ];

/// How many more characters the draft's file has than were written through the draft.
Property %Extra As %Integer [ InitialExpression = 0, Internal, Private, Transient ];

/// 0 if a write would replace the contents, 1 if it would go on in the draft, 2 if it would start to add to them.
Property %IsWriting As %Integer [ InitialExpression = 0, Internal, Private, Transient ];

Property %Reader As %RawString [ Internal, Private, Transient ];

/// The linked file's count of characters, under what it was counted from.
Property %Counted As %Integer [ Internal, MultiDimensional, Private, Transient ];

/// It takes the folder for a file whose name it chooses.
Method %OnNew(initval As %String = "") As %Status [ Private ]
{
    set i%%Location = initval
    quit $$$OK
}

Method %OnClose() As %Status [ Private ]
{
    quit ..Clear(..RemoveOnClose)
}

/// Where a stream without a file or a location is saved.
ClassMethod DefaultStreamDir(skip As %Boolean = 0) As %String
{
    quit $zdirectory_"stream/"
}

/// The name of a new empty file, or the empty string if none can be made.
ClassMethod NewFileName(ext As %String = "", directory As %String = "") As %String
{
    if directory="" set directory = ..DefaultStreamDir()
    do ##class(%Core.File).CreateDirectories(directory)
    quit ##class(%File).TempFilename($select(ext="":..#FILEEXT,1:ext),directory)
}

/// Has it read and write a file, which need not be there yet. What has not been saved is lost.
Method LinkToFile(filename As %String = "") As %Status
{
    do ..Clear(0)
    set i%%Linked = "", i%Id = ""
    if filename="" quit $$$OK
    set name = ##class(%File).NormalizeFilename(filename), directory = ##class(%File).GetDirectory(name)
    if '##class(%File).DirectoryExists(directory) quit $$$ERROR($$$DirectoryNotExist,directory)
    if ##class(%File).DirectoryExists(name) quit $$$ERROR($$$FileNameInvalid,name)
    set i%%Linked = name, i%Id = name, i%%IsNewlyLinked = 1
    quit ..Rewind()
}

Method FilenameSet(file As %String) As %Status
{
    set status = ..LinkToFile(file)
    if 'status set %objlasterror = status
    quit status
}

Method FilenameGet() As %String
{
    if i%%Linked'="" quit i%%Linked
    quit ..%CurrentFile()
}

Method CanonicalFilenameGet() As %String
{
    quit ##class(%Core.File).Canonical(..Filename)
}

/// The translation table. For reading, 0 leaves it to the file.
Method %Table(isForWriting As %Boolean = 0) As %String [ Internal, Private ]
{
    quit "RAW"
}

Method %Terminator() As %String [ Internal, Private ]
{
    quit ..LineTerminator
}

/// The file that has the whole of the contents as they are now.
Method %CurrentFile() As %String [ Internal, Private ]
{
    if '$isobject(i%%Draft) quit i%%Linked
    do ##class(%Core.Draft).Finish(i%%Draft)
    if i%%IsAddition {
        set whole = ..%NewDraft(), name = ##class(%Core.Draft).Name(whole), size = ..Size
        do ##class(%Core.Draft).Finish(whole)
        do ##class(%Core.File).Copy(i%%Linked,name), ##class(%Core.File).Copy(##class(%Core.Draft).Name(i%%Draft),name,1)
        set i%%Draft = whole, i%%IsAddition = 0, i%%Extra = size
        do ..%Translate()
    }
    quit ##class(%Core.Draft).Name(i%%Draft)
}

/// It is beside a file that it may replace, so that a save is one rename.
Method %NewDraft() As %Core.Draft [ Internal, Private ]
{
    set directory = ##class(%Core.File).TemporaryDirectory(), isPrivate = 1
    if i%%Linked'="" {
        set old = ##class(%Core.File).Canonical(i%%Linked), beside = ##class(%File).GetDirectory(old)
        if old="" {
            set directory = ##class(%File).GetDirectory(i%%Linked), isPrivate = 0
        } elseif (##class(%Core.File).Fact(old,"type")="F") && ##class(%File).Writeable(beside) {
            set directory = beside
        }
    }
    quit ##class(%Core.Draft).New(directory,"."_..#FILEEXT,isPrivate,..#GZIP)
}

/// Tells the draft how to write.
Method %Translate(isAtStart As %Boolean = 0) [ Internal, Private ]
{
    do ##class(%Core.Draft).Translate(i%%Draft,"RAW",0)
}

Method %StartWriting() [ Internal, Private ]
{
    set isFresh = 'i%%IsWriting || '$isobject(i%%Draft)
    if isFresh {
        set draft = ..%NewDraft()
        set i%%IsAddition = i%%IsWriting && (##class(%Core.File).Fact(i%%Linked,"size")>0), i%%Draft = draft, i%%Extra = 0
    }
    do ..%Translate(isFresh && 'i%%IsAddition)
    set i%%IsWriting = 1, i%%Reader = "", i%AtEnd = 0
}

Method Write(data As %RawString = "") As %Status
{
    try {
        if i%%IsWriting'=1 do ..%StartWriting()
        do ##class(%Core.Draft).Write(i%%Draft,data)
    } catch error {
        return ##class(%Core.File).Status(error,i%%Linked)
    }
    quit $$$OK
}

Method MoveToEnd() As %Status
{
    set i%%IsWriting = 2, i%%Reader = ""
    quit $$$OK
}

Method Flush() As %Status
{
    try {
        if $isobject(i%%Draft) do ##class(%Core.Draft).Finish(i%%Draft)
    } catch error {
        return ##class(%Core.File).Status(error,i%%Linked)
    }
    quit $$$OK
}

/// Tells whether there is any file to read.
Method %StartReading() As %Boolean [ Internal, Private ]
{
    set name = ..%CurrentFile(), i%%IsWriting = 0
    if name="" quit 0
    set i%%Reader = ##class(%Core.Reader).Open(name,..%Table(),..#GZIP,.mark)
    do ..%NoteMark(mark)
    quit 1
}

Method %NoteMark(mark As %Binary) [ Internal, Private ]
{
}

Method Read(ByRef len As %Integer = 32000, ByRef sc As %Status) As %RawString
{
    set text = "", isAtEnd = 1, sc = $$$OK
    try {
        if $isobject(i%%Reader) || ..%StartReading() {
            set text = ##class(%Core.Reader).Read(i%%Reader,$select(len="":32000,1:len),.isAtEnd)
        }
    } catch error {
        set sc = ##class(%Core.File).Status(error,i%%Linked)
    }
    set i%AtEnd = isAtEnd, len = ..%CountRead(text)
    quit text
}

/// <var>term</var> gets what ended the line.
Method ReadLine(ByRef len As %Integer = 32000, ByRef sc As %Status, ByRef eol As %Boolean, ByRef term As %String) As %RawString
{
    set line = "", term = "", isAtEnd = 1, sc = $$$OK
    try {
        if $isobject(i%%Reader) || ..%StartReading() {
            set line = ##class(%Core.Reader).ReadLine(i%%Reader,$select(len="":32000,1:len),..LineTerminator,.term,.isAtEnd)
        }
    } catch error {
        set sc = ##class(%Core.File).Status(error,i%%Linked)
    }
    set i%AtEnd = isAtEnd, eol = (term'=""), len = ..%CountRead(line,eol)
    quit line
}

Method Rewind() As %Status
{
    set i%%Reader = "", i%%IsWriting = 0, i%AtEnd = ..%IsNull()
    quit ..Flush()
}

Method MoveTo(position As %Integer) As %Boolean
{
    try {
        if '$isobject(i%%Reader), '..%StartReading() return position<=1
        set i%AtEnd = '##class(%Core.Reader).MoveTo(i%%Reader,position-1)
    } catch error {
        set %objlasterror = ##class(%Core.File).Status(error,i%%Linked), i%AtEnd = 1
        return 0
    }
    quit ##class(%Core.Reader).Passed(i%%Reader)>=(position\1-1)
}

/// Unless <var>permanent</var> is 0, the linked file goes too. The stream stays linked to its name.
Method Clear(permanent As %Boolean = 1) As %Status
{
    set i%%Draft = "", i%%Reader = "", i%%IsAddition = 0, i%%IsWriting = 0, i%AtEnd = 1
    kill i%%Counted
    if permanent, i%%Linked'="", ##class(%Core.File).Fact(i%%Linked,"type")="F" {
        if ##class(%Core.File).Remove(i%%Linked)<0 quit $$$ERROR($$$FileCanNotDelete,i%%Linked)
    }
    quit $$$OK
}

Method SizeGet() As %Integer
{
    if '$isobject(i%%Draft) quit ..%LinkedSize()
    quit $select(i%%IsAddition:..%LinkedSize(),1:0)+i%%Extra+##class(%Core.Draft).Count(i%%Draft)
}

/// It has to be read to its end unless each byte is a character, so the count is kept while the file stays the same.
Method %LinkedSize() As %Integer [ Internal, Private ]
{
    if i%%Linked="" quit 0
    set bytes = ##class(%Core.File).Fact(i%%Linked,"size"), table = ..%Table()
    if bytes<=0 quit 0
    if (table="RAW") && '..#GZIP quit bytes
    set key = $listbuild(bytes,##class(%Core.File).Fact(i%%Linked,"modified",1),table)
    if $data(i%%Counted(key),count) quit count
    set reader = ##class(%Core.Reader).Open(i%%Linked,table,..#GZIP)
    do ##class(%Core.Reader).MoveTo(reader,1E18)
    kill i%%Counted
    set i%%Counted(key) = ##class(%Core.Reader).Passed(reader)
    quit i%%Counted(key)
}

/// The bytes that the file takes.
Method FileBinarySize() As %Integer
{
    if ..%IsNull() quit 0
    quit ##class(%Core.File).Fact(..%CurrentFile(),"size")
}

Method LastModifiedGet() As %TimeStamp
{
    if ..%IsNull() quit ""
    quit $zdatetime(##class(%Core.File).Fact(..%CurrentFile(),"modified"),3)
}

Method %IsNull() As %Boolean
{
    quit '$isobject(i%%Draft) && ((i%%Linked="") || '##class(%File).Exists(i%%Linked))
}

Method %IsModified() As %Integer
{
    quit $isobject(i%%Draft) || i%%IsNewlyLinked || ..RemoveOnClose
}

Method %Directory() As %String [ Internal, Private ]
{
    quit $select(..%Location="":..DefaultStreamDir(),1:..%Location)
}

Method %LoadData(id As %String) As %Status [ Private ]
{
    if id="" quit $$$ERROR($$$LoadObjectNotFound,$classname(),id)
    do ..Clear(0)
    set i%%Linked = ##class(%File).SubDirectoryName(..%Directory(),id), i%Id = id, i%%IsNewlyLinked = 0
    quit ..Rewind()
}

Method %SaveData(ByRef id As %String) As %Status [ Private ]
{
    if $isobject(i%%Draft) {
        if i%%Linked="" {
            set i%%Linked = ..NewFileName(,..%Directory())
            if i%%Linked="" quit $$$ERROR($$$DirectoryCannotCreate,..%Directory())
            set i%Id = ##class(%File).GetFilename(i%%Linked)
        }
        try {
            do ..%StoreDraft()
        } catch error {
            return ##class(%Core.File).Status(error,i%%Linked)
        }
        set i%%Draft = "", i%%IsAddition = 0
        kill i%%Counted
        if i%%IsWriting set i%%IsWriting = 2
    }
    set id = ..Id, i%%IsNewlyLinked = 0, ..RemoveOnClose = 0
    quit $$$OK
}

/// A rename leaves either the old file or the new one whole. A device, or a file on another disk, is written to.
Method %StoreDraft() [ Internal, Private ]
{
    do ##class(%Core.Draft).Finish(i%%Draft)
    set draft = ##class(%Core.Draft).Name(i%%Draft), old = ##class(%Core.File).Canonical(i%%Linked)
    if ##class(%Core.File).Fact(i%%Linked,"own type")<0 {
        if ##class(%Core.File).Rename(draft,i%%Linked)=0 quit
    } elseif 'i%%IsAddition && (##class(%Core.File).Fact(old,"type")="F") && ##class(%File).Writeable(old) {
        do ##class(%Core.File).SetAttributes(draft,##class(%Core.File).Fact(old,"attributes"))
        if ##class(%Core.File).Rename(draft,old)=0 quit
    }
    do ##class(%Core.File).Copy(draft,i%%Linked,i%%IsAddition || (##class(%Core.File).Fact(i%%Linked,"type")="O"))
}

ClassMethod %DeleteData(soid As %ObjectIdentity, concurrency As %Integer) As %Status [ Private ]
{
    set stream = ..%Open(soid,,.status)
    if 'status quit status
    quit stream.Clear()
}

/// A clone has the same bytes in a temporary file of its own, and no link.
Method %OnConstructClone(object As %RegisteredObject, deep As %Boolean = 0, ByRef cloned As %String) As %Status [ Private ]
{
    do ..Clear(0)
    set i%%Linked = "", i%Id = "", i%%IsNewlyLinked = 0, ..RemoveOnClose = 0
    if object.%IsNull() quit $$$OK
    try {
        set i%%Draft = ..%NewDraft(), i%%Extra = object.Size
        do ##class(%Core.Draft).Finish(i%%Draft)
        do ##class(%Core.File).Copy(object.%CurrentFile(),##class(%Core.Draft).Name(i%%Draft))
    } catch error {
        return ##class(%Core.File).Status(error,object.Filename)
    }
    quit ..Rewind()
}

}
