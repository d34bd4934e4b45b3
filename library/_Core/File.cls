/// Files and folders by name. Each method but <method>Fits</method> needs the permission that OPEN needs.
/// Unless it says otherwise, a method gives 0, or the negative of the system's error number.
Class %Core.File [ Abstract ]
{

/// Where temporary files go, with a slash at its end.
ClassMethod TemporaryDirectory() As %String [ CodeMode = native ]
{
}

/// The absolute name of something that is there, without symbolic links; or the empty string.
ClassMethod Canonical(name As %String) As %String [ CodeMode = native ]
{
}

/// Its "type" (F, D, or O for any other), "own type" (which is S for a symbolic link), "size", "attributes",
/// "modified" or "created" as <code>$HOROLOG</code> has times, whether it is "writable", or its disk's "free space" or
/// "total space".
ClassMethod Fact(name As %String, what As %String, utc As %Boolean = 0) As %String [ CodeMode = native ]
{
}

/// How many names a folder has. They are numbered from 1, in the order of their bytes.
ClassMethod List(directory As %String, Output names As %String) As %Integer [ CodeMode = native ]
{
}

/// Whether a name fits a pattern with * and ?.
ClassMethod Fits(name As %String, pattern As %String) As %Boolean [ CodeMode = native ]
{
}

ClassMethod CreateDirectory(name As %String) As %Integer [ CodeMode = native ]
{
}

/// With those above it. It may be there already.
ClassMethod CreateDirectories(name As %String) As %Integer [ CodeMode = native ]
{
}

/// The name of a new empty file, for its owner alone.
ClassMethod CreateTemporary(directory As %String, suffix As %String) As %String [ CodeMode = native ]
{
}

ClassMethod Remove(name As %String) As %Integer [ CodeMode = native ]
{
}

ClassMethod RemoveDirectory(name As %String) As %Integer [ CodeMode = native ]
{
}

/// With all that is in it. It follows no symbolic link.
ClassMethod RemoveTree(name As %String) As %Integer [ CodeMode = native ]
{
}

/// Empties a file, or makes an empty one.
ClassMethod Truncate(name As %String) As %Integer [ CodeMode = native ]
{
}

/// A failure is an exception, which <method>Caught</method> takes.
ClassMethod Copy(from As %String, to As %String, appends As %Boolean = 0) As %Integer [ CodeMode = native ]
{
}

/// Replaces any file that has the new name.
ClassMethod Rename(old As %String, new As %String) As %Integer [ CodeMode = native ]
{
}

ClassMethod SetAttributes(name As %String, attributes As %Integer) As %Integer [ CodeMode = native ]
{
}

/// The time is in milliseconds since 1970 began.
ClassMethod SetModified(name As %String, time As %Integer, utc As %Boolean) As %Integer [ CodeMode = native ]
{
}

/// The negative of the error number in an exception that a file has caused. Any other is thrown again.
ClassMethod Caught(error As %Exception.AbstractException) As %Integer
{
    if error.Name'="<FILE>" throw error
    quit -error.Code
}

/// The same as a status, with the system's reason inside it.
ClassMethod Status(error As %Exception.AbstractException, name As %String) As %Status
{
    do ..Caught(error)
    quit $$$EMBEDSC($$$ERROR($$$FileCanNotOpen,name),$$$ERROR($$$GeneralError,error.Data))
}

}
