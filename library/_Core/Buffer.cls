/// Text of any length in memory, and a place in it. Counts are of characters.
Class %Core.Buffer [ Abstract ]
{

/// A buffer that holds a string, or a copy of another buffer's text.
ClassMethod New(text As %RawString = "") As %Core.Buffer [ CodeMode = native ]
{
}

/// Adds to the end, and puts the place at the start. Gives the new length.
ClassMethod Append(buffer As %Core.Buffer, texts... As %String) As %Integer [ CodeMode = native ]
{
}

ClassMethod Length(buffer As %Core.Buffer) As %Integer [ CodeMode = native ]
{
}

/// How many characters come before the place.
ClassMethod Passed(buffer As %Core.Buffer) As %Integer [ CodeMode = native ]
{
}

/// Puts the place after so many characters, and tells whether any follow.
ClassMethod MoveTo(buffer As %Core.Buffer, passed As %Integer) As %Boolean [ CodeMode = native ]
{
}

ClassMethod Read(buffer As %Core.Buffer, count As %Integer, Output isAtEnd As %Boolean) As %String [ CodeMode = native ]
{
}

/// Stops at the terminator too. If it does, it goes past that, and the line <var>isEnded</var>.
ClassMethod ReadLine(buffer As %Core.Buffer, count As %Integer, terminator As %String, Output isEnded As %Boolean, Output isAtEnd As %Boolean) As %String [ CodeMode = native ]
{
}

/// A buffer with all of a stream.
ClassMethod FromStream(stream As %Stream.Object) As %Core.Buffer
{
    if '$isobject(stream) || 'stream.%Extends("%Stream.Object") {
        throw ##class(%Exception.General).%New("<ILLEGAL VALUE>",,,"the value is not a stream")
    }
    set buffer = ..New()
    $$$ThrowOnError(stream.Rewind())
    while 'stream.AtEnd {
        set status = $$$OK
        do ..Append(buffer,stream.Read(32000,.status))
        $$$ThrowOnError(status)
    }
    quit buffer
}

}
