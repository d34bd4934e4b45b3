/// A temporary file that is being written, and is removed when the last reference to this goes. What goes wrong with
/// it is an exception that <class>%Core.File</class> can take.
Class %Core.Draft [ Abstract ]
{

/// One that is not private has the permissions of any new file.
ClassMethod New(directory As %String, suffix As %String, isPrivate As %Boolean, isCompressed As %Boolean) As %Core.Draft [ CodeMode = native ]
{
}

ClassMethod Name(draft As %Core.Draft) As %String [ CodeMode = native ]
{
}

/// How many characters have been written.
ClassMethod Count(draft As %Core.Draft) As %Integer [ CodeMode = native ]
{
}

/// Sets the table for later writes, and whether they leave out a CR before an LF.
ClassMethod Translate(draft As %Core.Draft, table As %String, foldsLineEnds As %Boolean) [ CodeMode = native ]
{
}

ClassMethod Write(draft As %Core.Draft, text As %String) [ CodeMode = native ]
{
}

/// Makes the file whole. More may be written afterwards.
ClassMethod Finish(draft As %Core.Draft) [ CodeMode = native ]
{
}

}
