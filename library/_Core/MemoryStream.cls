/// Reading a stream whose contents are in a buffer.
Class %Core.MemoryStream Extends %Stream.Object [ Abstract ]
{

Property LineTerminator As %String [ InitialExpression = {$char(13,10)}, Transient ];

/// Empty until it is needed.
Property %Contents As %RawString [ Internal, Private, Transient ];

/// Whether the next write adds to the contents.
Property %IsWriting As %Boolean [ InitialExpression = 0, Internal, Private, Transient ];

/// Makes the buffer, with what the stream holds before anything is written.
Method %Fill() [ Internal, Private ]
{
    set i%%Contents = ##class(%Core.Buffer).New()
}

Method %Terminator() As %String [ Internal, Private ]
{
    quit ..LineTerminator
}

Method SizeGet() As %Integer
{
    if '$isobject(i%%Contents) quit 0
    quit ##class(%Core.Buffer).Length(i%%Contents)
}

Method Read(ByRef len As %Integer = 32656, ByRef sc As %Status) As %RawString
{
    if '$isobject(i%%Contents) do ..%Fill()
    set text = ##class(%Core.Buffer).Read(i%%Contents,$select(len="":32656,1:len),.isAtEnd)
    set i%AtEnd = isAtEnd, i%%IsWriting = 0, sc = $$$OK, len = $length(text)
    if 'len, isAtEnd set len = -1
    quit text
}

Method ReadLine(ByRef len As %Integer = 32000, ByRef sc As %Status, ByRef eol As %Boolean) As %RawString
{
    if '$isobject(i%%Contents) do ..%Fill()
    set line = ##class(%Core.Buffer).ReadLine(i%%Contents,$select(len="":32000,1:len),..LineTerminator,.eol,.isAtEnd)
    set i%AtEnd = isAtEnd, i%%IsWriting = 0, sc = $$$OK, len = $length(line)
    if 'len, isAtEnd, 'eol set len = -1
    quit line
}

Method Rewind() As %Status
{
    if $isobject(i%%Contents) do ##class(%Core.Buffer).MoveTo(i%%Contents,0)
    set i%AtEnd = (..Size=0), i%%IsWriting = 0
    quit $$$OK
}

Method MoveTo(position As %Integer) As %Boolean
{
    if '$isobject(i%%Contents) do ..%Fill()
    set i%AtEnd = '##class(%Core.Buffer).MoveTo(i%%Contents,position-1), i%%IsWriting = 0
    quit position-1<=..Size
}

Method %OnConstructClone(object As %RegisteredObject, deep As %Boolean = 0, ByRef cloned As %String) As %Status [ Private ]
{
    if '$isobject(i%%Contents) do ..%Fill()
    set i%%Contents = ##class(%Core.Buffer).New(i%%Contents), i%Id = ""
    quit ..Rewind()
}

}
