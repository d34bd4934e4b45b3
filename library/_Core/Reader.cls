/// A file's characters, and a place among them. What goes wrong with the file is an exception that
/// <class>%Core.File</class> can take.
Class %Core.Reader [ Abstract ]
{

/// A table of 0 means that of the byte-order <var>mark</var>, or without one UTF8.
ClassMethod Open(name As %String, table As %String, mayBeCompressed As %Boolean, Output mark As %Binary) As %Core.Reader [ CodeMode = native ]
{
}

/// How many characters come before the place.
ClassMethod Passed(reader As %Core.Reader) As %Integer [ CodeMode = native ]
{
}

/// Puts the place after so many characters, and tells whether any follow.
ClassMethod MoveTo(reader As %Core.Reader, passed As %Integer) As %Boolean [ CodeMode = native ]
{
}

ClassMethod Read(reader As %Core.Reader, count As %Integer, Output isAtEnd As %Boolean) As %String [ CodeMode = native ]
{
}

/// Stops at any one of the terminators too, and goes past it. A CR and an LF together are one.
ClassMethod ReadLine(reader As %Core.Reader, count As %Integer, terminators As %String, Output terminator As %String, Output isAtEnd As %Boolean) As %String [ CodeMode = native ]
{
}

}
