/// The methods of <class>%Library.File</class> that work on names. A relative name is seen from <code>$ZDIRECTORY</code>.
Class %Core.FileNames [ Abstract ]
{

/// What parts folders: on Windows, a backslash.
ClassMethod Slash() As %String [ Internal, Private ]
{
    quit $select($zversion(1)=2:"\",1:"/")
}

/// On Windows, the drive or the share that a name is on. The name loses it, and is left with forward slashes.
ClassMethod TakeDrive(ByRef name As %String) As %String [ Internal, Private ]
{
    set name = $translate(name,"\","/"), drive = ""
    if name?1A1":".E set drive = $extract(name,1,2)
    if $extract(name,1,2)="//" set drive = $piece(name,"/",1,4)
    if drive'="" set name = "/"_$extract(name,$length(drive)+1,*)
    quit drive
}

/// An absolute name without a slash at its end, <code>.</code>, <code>..</code> or doubled slashes. The root is empty,
/// or on Windows its drive.
ClassMethod Absolute(name As %String, directory As %String = "") As %String [ Internal, Private ]
{
    set drive = ""
    if ..Slash()="\" set drive = ..TakeDrive(.name)
    if ..Slash()="\", drive="" {
        set directory = $select(directory="":$zdirectory,1:..Absolute(directory)), drive = ..TakeDrive(.directory)
    }
    if $extract(name)'="/", directory'="" set name = directory_"/"_name
    if $extract(name)'="/" set name = $zdirectory_name
    set result = ""
    for index = 2:1:$length(name,"/") {
        set part = $piece(name,"/",index)
        continue:(part="")||(part=".")
        set result = $select(part="..":$piece(result,"/",1,*-1),1:result_"/"_part)
    }
    quit $translate(drive_result,"/",..Slash())
}

/// The absolute name. It is empty if a directory is given that is not there.
ClassMethod NormalizeFilename(filename As %String = "", directory As %String = "") As %String
{
    if directory'="", ##class(%Core.File).Fact(directory,"type")'="D" quit ""
    set result = ..Absolute($translate(filename,"\","/"),directory)
    set belowRoot = result
    if ..Slash()="\" do ..TakeDrive(.belowRoot)
    if (belowRoot="") || (belowRoot="/") || ("/\"[$extract(filename,*)) quit result_..Slash()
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
    quit ..Absolute(name,directory)_$select(normalized:..Slash(),1:"")
}

ClassMethod ParentDirectoryName(directory As %String) As %String
{
    quit ..Absolute(..Absolute(directory)_"/..")_..Slash()
}

/// What follows the last slash.
ClassMethod GetFilename(name As %String) As %String
{
    quit $piece($translate(name,..Slash(),"/"),"/",*)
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
    set name = ..Absolute(name), IsDrive = (piece=0) && (name?1A1":".E), fullpath = $piece(name,..Slash(),1,piece+1)_..Slash()
    quit $piece(name,..Slash(),piece+1)
}

/// The name that has these parts, from the root. An empty last one leaves a slash at the end.
ClassMethod Construct(dirs... As %String) As %String
{
    if '$get(dirs) quit ..Absolute("")
    set name = ""
    for index = 1:1:dirs set name = name_"/"_$get(dirs(index))
    if ..Slash()="\", name?1"/"1A1":".E set name = $extract(name,2,*)
    quit ..NormalizeFilename(name)
}

/// Undoes <method>Construct</method>.
ClassMethod Deconstruct(filename As %String, ByRef dirs As %String)
{
    set name = ..NormalizeFilename(filename)
    kill dirs
    // A drive is the first part.
    if name?1A1":".E set name = ..Slash()_name
    set dirs = $length(name,..Slash())-1
    for index = 1:1:dirs set dirs(index) = $piece(name,..Slash(),index+1)
}

}
