/// Files and directories. An instance is one file, which it opens as the device that has its name.
Class %Library.File Extends (%AbstractStream, %Core.FileSystem)
{

Property Name As %String;

/// Empty unless it is open.
Property CanonicalName As %String [ Calculated ];

Property DateCreated As %String [ Calculated ];

Property DateModified As %String [ Calculated ];

Property IsOpen As %Boolean [ InitialExpression = 0, ReadOnly ];

/// Whether it was opened with U, so that a <method>Read</method> goes on past the end of a line.
Property %IsUndefined As %Boolean [ Internal, Private ];

/// Its bytes when they were last counted.
Property %KnownSize As %Integer [ Internal, Private ];

Method %OnNew(initval As %String = "") As %Status [ Private ]
{
    set ..Name = initval
    quit $$$OK
}

Method %OnClose() As %Status [ Private ]
{
    do ..Close()
    quit $$$OK
}

/// The mode is OPEN's, such as "R", "RU", "WSN" or "WA". Keyword parameters may follow a colon.
Method Open(mode As %String = "", timeout As %Integer = 0) As %Status
{
    if ..IsOpen quit $$$ERROR($$$FileAlreadyOpen,..Name)
    if ..Name="" quit $$$ERROR($$$FileNameRequired)
    if ..DirectoryExists(..Name) quit $$$ERROR($$$FileCanNotOpen,..Name)
    set letters = $piece(mode,":"), keywords = $select(mode[":":":"_$piece(mode,":",2,*),1:"")
    xecute ("(name,letters,timeout,isOpen) open name:(letters"_keywords_"):timeout set isOpen = $test",..Name,letters,timeout,.isOpen)
    if 'isOpen quit $$$ERROR($$$FileCanNotOpen,..Name)
    set i%IsOpen = 1, i%AtEnd = 0, i%%KnownSize = 0, i%%IsUndefined = $zconvert($piece(letters,"\")_$piece(letters,"\",3),"U")["U"
    quit $$$OK
}

Method Close()
{
    if ..IsOpen close ..Name
    set i%IsOpen = 0, i%AtEnd = 1
}

/// Unless it was opened with U, a read stops at the end of a line.
Method Read(ByRef len As %Integer = 32000, ByRef sc As %Status) As %RawString
{
    quit ..%Receive(.len,.sc,,0)
}

/// A line ends at an LF, with any CR before it; or at any one character of another <property>LineTerminator</property>.
Method ReadLine(ByRef len As %Integer = 32000, ByRef sc As %Status, ByRef eol As %Boolean) As %RawString
{
    quit ..%Receive(.len,.sc,.eol,1)
}

Method %Receive(ByRef len As %Integer, Output status As %Status, Output isEnded As %Boolean, isLine As %Boolean) As %String [ Internal, Private ]
{
    set text = "", isEnded = 0, status = $$$OK, current = $io
    if '..IsOpen {
        set status = $$$ERROR($$$FileNotOpen,..Name), len = -1
        quit ""
    }
    try {
        use ..Name
        if isLine, ..LineTerminator'=$char(13,10) use ..Name:(/TERMINATOR=..LineTerminator)
        if i%%IsUndefined use ..Name:(/UNDEFINED='isLine)
        if len="" set len = 32000
        if len>0 read text#len
        set isEnded = ($key'="")
        if $zpos>=i%%KnownSize set i%%KnownSize = ..GetFileSize(..Name)
        // What is no regular file has no size, and its end is found by reading it.
        set i%AtEnd = (i%%KnownSize>0) && ($zpos>=i%%KnownSize)
    } catch error {
        set i%AtEnd = 1
        if error.Name'="<ENDOFFILE>" set status = error.AsStatus()
    }
    use current
    set len = ..%CountRead(text,isEnded)
    quit text
}

Method Write(data As %RawString = "") As %Status
{
    quit ..%Send(data,0)
}

Method WriteLine(data As %RawString = "") As %Status
{
    quit ..%Send(data,1)
}

Method %Send(text As %String, isLine As %Boolean) As %Status [ Internal, Private ]
{
    if '..IsOpen quit $$$ERROR($$$FileNotOpen,..Name)
    set status = $$$OK, current = $io
    try {
        use ..Name
        write text
        write:isLine !
    } catch error {
        set status = error.AsStatus()
    }
    use current
    quit status
}

/// Has the next read or write start at an offset, as <code>$ZSEEK</code> counts it.
Method %Seek(offset As %Integer, origin As %Integer) As %Status [ Internal, Private ]
{
    if '..IsOpen quit $$$ERROR($$$FileNotOpen,..Name)
    set status = $$$OK, current = $io
    try {
        use ..Name
        set offset = $zseek(offset,origin)
    } catch error {
        set status = error.AsStatus()
    }
    use current
    quit status
}

Method Rewind() As %Status
{
    set i%AtEnd = '..IsOpen
    quit ..%Seek(0,0)
}

Method MoveToEnd() As %Status
{
    quit ..%Seek(0,2)
}

Method Flush() As %Status
{
    if '..IsOpen quit $$$OK
    quit ..%Seek(0,1)
}

/// Closes the file, and deletes it.
Method Clear() As %Status
{
    do ..Close()
    if ##class(%Core.File).Remove(..Name)<0 quit $$$ERROR($$$FileCanNotDelete,..Name)
    quit $$$OK
}

Method %IsModified() As %Integer
{
    quit ..IsOpen
}

Method %SaveData(ByRef id As %String) As %Status [ Private ]
{
    quit ..Flush()
}

/// In bytes, or the negative of an error's number.
Method SizeGet() As %Integer
{
    do ..Flush()
    quit ..GetFileSize(..Name)
}

Method CanonicalNameGet() As %String
{
    quit $select(..IsOpen:..CanonicalFilename(..Name),1:"")
}

Method DateCreatedGet() As %String
{
    quit ..GetFileDateCreated(..Name)
}

Method DateModifiedGet() As %String
{
    quit ..GetFileDateModified(..Name)
}

Method LastModifiedGet() As %TimeStamp
{
    set time = ..DateModified
    quit $select(time<0:time,1:$zdatetime(time,3))
}

/// What a directory holds that fits one of the wildcards. The Type is F, D, or S for a symbolic link. With
/// <var>includedirs</var> the directories come first, whether they fit or not. It is sorted by Name, Type, Size,
/// DateCreated or DateModified.
Query FileSet(directory As %String, wildcards As %String, sortby As %String = "", includedirs As %Boolean = 0, delimiter As %String = ";") As %Query(ROWSPEC = "Name:%String,Type:%String,Size:%BigInt,DateCreated:%TimeStamp,DateModified:%TimeStamp,ItemName:%String")
{
}

ClassMethod FileSetExecute(ByRef QHandle As %Binary, directory As %String = "", wildcards As %String = "", sortby As %String = "", includedirs As %Boolean = 0, delimiter As %String = ";") As %Status
{
    kill QHandle
    set directory = ..NormalizeDirectory(directory), QHandle = ""
    if ##class(%Core.File).List(directory,.names)<0 quit $$$OK
    set column = $case($zconvert(sortby,"U"),"TYPE":2,"SIZE":3,"DATECREATED":4,"DATEMODIFIED":5,:0)
    for index = 1:1:names {
        set name = directory_names(index), type = ##class(%Core.File).Fact(name,"own type")
        set isFirst = includedirs && (type="D")
        continue:(type<0)||'(isFirst||..FitsAny(names(index),wildcards,delimiter))
        if type="O" set type = "F"
        set size = $select(type="F":..GetFileSize(name),1:"")
        set row = $listbuild(name,type,size,..TimeStamp(name,"created"),..TimeStamp(name,"modified"),names(index))
        set key = $select(column:$list(row,column),1:"")
        set QHandle('isFirst,$select(key="":-1,1:key),index) = row
    }
    quit $$$OK
}

ClassMethod FileSetFetch(ByRef QHandle As %Binary, ByRef Row As %List, ByRef AtEnd As %Integer = 0) As %Status
{
    set group = $order(QHandle("")), Row = "", AtEnd = (group="")
    if AtEnd quit $$$OK
    set key = $order(QHandle(group,"")), index = $order(QHandle(group,key,""),1,Row)
    kill QHandle(group,key,index)
    quit $$$OK
}

ClassMethod FileSetClose(ByRef QHandle As %Binary) As %Status
{
    kill QHandle
    quit $$$OK
}

ClassMethod FitsAny(name As %String, wildcards As %String, delimiter As %String) As %Boolean [ Internal, Private ]
{
    if wildcards="" quit 1
    if delimiter="" set delimiter = ";"
    for index = 1:1:$length(wildcards,delimiter) {
        if ##class(%Core.File).Fits(name,$piece(wildcards,delimiter,index)) return 1
    }
    quit 0
}

ClassMethod TimeStamp(name As %String, what As %String) As %TimeStamp [ Internal, Private ]
{
    set time = ##class(%Core.File).Fact(name,what)
    quit $select(time<0:"",1:$zdatetime(time,3))
}

}
