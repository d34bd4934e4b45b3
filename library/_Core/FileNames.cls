/// The methods of <class>%Library.File</class> that work on names. A relative name is seen from <code>$ZDIRECTORY</code>.
Class %Core.FileNames [ Abstract ]
{

/// An absolute name without a slash at its end, <code>.</code>, <code>..</code> or doubled slashes. The root is empty.
ClassMethod Absolute(name As %String, directory As %String = "") As %String [ Internal, Private ]
{
    if $extract(name)'="/", directory'="" set name = directory_"/"_name
    if $extract(name)'="/" set name = $zdirectory_name
    set result = ""
    for index = 2:1:$length(name,"/") {
        set part = $piece(name,"/",index)
        continue:(part="")||(part=".")
        set result = $select(part="..":$piece(result,"/",1,*-1),1:result_"/"_part)
    }
    quit result
}

/// The absolute name. It is empty if a directory is given that is not there.
ClassMethod NormalizeFilename(filename As %String = "", directory As %String = "") As %String
{
    if directory'="", ##class(%Core.File).Fact(directory,"type")'="D" quit ""
    set result = ..Absolute($translate(filename,"\","/"),directory)
    if (result="") || ("/\"[$extract(filename,*)) quit result_"/"
    quit result
}

/// The same, with a slash at its end.
ClassMethod NormalizeDirectory(directory As %String = "", absolutedirectory As %String = "", addnull As %Boolean) As %String
{
    if (directory="") && (absolutedirectory="") quit $zdirectory
    quit ..NormalizeFilename($select(directory="":".",1:directory)_"/",absolutedirectory)
}

/// In double quotes if it has a space.
ClassMethod NormalizeFilenameWithSpaces(pathname As %String) As %String
{
    quit $select(pathname[" ":""""_pathname_"""",1:pathname)
}

/// The absolute name of a file that is there, without symbolic links; or the empty string.
ClassMethod CanonicalFilename(filename As %String) As %String
{
    quit ##class(%Core.File).Canonical(filename)
}

ClassMethod ComputeFullDBDir(filename As %String) As %String
{
    quit ..NormalizeDirectory(filename)
}

/// There is no installation, so it is <code>$ZDIRECTORY</code>.
ClassMethod ManagerDirectory() As %String
{
    quit $zdirectory
}

/// Neither need be there. It ends in a slash if it is to be <var>normalized</var>.
ClassMethod SubDirectoryName(directory As %String, name As %String, normalized As %Boolean = 0) As %String
{
    quit ..Absolute(name,directory)_$select(normalized:"/",1:"")
}

ClassMethod ParentDirectoryName(directory As %String) As %String
{
    quit ..Absolute(..Absolute(directory)_"/..")_"/"
}

/// What follows the last slash.
ClassMethod GetFilename(name As %String) As %String
{
    quit $piece(name,"/",*)
}

/// All up to the last slash, and that too.
ClassMethod GetDirectory(name As %String, keepterm As %Boolean = 0) As %String
{
    quit $extract(name,1,*-$length(..GetFilename(name)))
}

ClassMethod GetDirectoryLength(name As %String) As %Integer
{
    do ..Deconstruct(name,.parts)
    quit parts-(parts(parts)="")
}

/// One of the parts of a directory's name. <var>fullpath</var> gets the name up to there.
ClassMethod GetDirectoryPiece(name As %String, piece As %Integer, ByRef fullpath As %String, ByRef IsDrive As %Boolean) As %String
{
    set name = ..Absolute(name), IsDrive = 0, fullpath = $piece(name,"/",1,piece+1)_"/"
    quit $piece(name,"/",piece+1)
}

/// The name that has these parts, from the root. An empty last one leaves a slash at the end.
ClassMethod Construct(dirs... As %String) As %String
{
    if '$get(dirs) quit ..Absolute("")
    set name = ""
    for index = 1:1:dirs set name = name_"/"_$get(dirs(index))
    quit ..NormalizeFilename(name)
}

/// Undoes <method>Construct</method>.
ClassMethod Deconstruct(filename As %String, ByRef dirs As %String)
{
    set name = ..NormalizeFilename(filename)
    kill dirs
    set dirs = $length(name,"/")-1
    for index = 1:1:dirs set dirs(index) = $piece(name,"/",index+1)
}

}
