/// The methods of <class>%Library.File</class> that look at files and folders, or change them. One that has a
/// <var>return</var> tells whether it succeeded, and leaves there 0 or the negative of the system's error number.
Class %Core.FileSystem Extends %Core.FileNames [ Abstract ]
{

ClassMethod Succeeded(outcome As %String, Output return As %Integer) As %Boolean [ Internal, Private ]
{
    set return = $select($extract(outcome)="-":outcome,1:0)
    quit return=0
}

/// A directory counts.
ClassMethod Exists(filename As %String = "", Output return As %Integer) As %Boolean
{
    quit ..Succeeded(##class(%Core.File).Fact(filename,"type"),.return)
}

ClassMethod DirectoryExists(filename As %String = "") As %Boolean
{
    quit ##class(%Core.File).Fact(filename,"type")="D"
}

/// In bytes. This and the next three give the negative of an error's number if they cannot tell.
ClassMethod GetFileSize(filename As %String) As %Integer
{
    quit ##class(%Core.File).Fact(filename,"size")
}

ClassMethod GetFileDateModified(filename As %String, utc As %Boolean = 0) As %String
{
    quit ##class(%Core.File).Fact(filename,"modified",utc)
}

/// On Unix, when its attributes last changed.
ClassMethod GetFileDateCreated(filename As %String, utc As %Boolean = 0) As %String
{
    quit ##class(%Core.File).Fact(filename,"created",utc)
}

/// On Unix, its mode.
ClassMethod Attributes(filename As %String) As %String
{
    quit ##class(%Core.File).Fact(filename,"attributes")
}

ClassMethod Writeable(filename As %String) As %Boolean
{
    quit ##class(%Core.File).Fact(filename,"writable")=1
}

ClassMethod ReadOnly(filename As %String) As %Boolean
{
    quit ..Exists(filename) && '..Writeable(filename)
}

/// The room on a directory's disk: in bytes if <var>Flag</var> is 0, in megabytes if 1, and in gigabytes if 2.
ClassMethod GetDirectorySpace(Name As %String, ByRef FreeSpace As %String, ByRef TotalSpace As %String, Flag As %Integer = 1) As %Status
{
    set free = ##class(%Core.File).Fact(Name,"free space"), unit = $case(+Flag,0:1,2:1073741824,:1048576)
    if free<0 quit $$$ERROR($$$ErrorCodeIs,-free)
    set FreeSpace = $normalize(free/unit,2), TotalSpace = $normalize(##class(%Core.File).Fact(Name,"total space")/unit,2)
    quit $$$OK
}

ClassMethod SetAttributes(filename As %String, attributes As %String, Output return As %Integer) As %Boolean
{
    quit ..Succeeded(##class(%Core.File).SetAttributes(filename,attributes),.return)
}

/// Lets all read it, and takes every other right away unless it is to <var>leaveexisting</var> ones.
ClassMethod SetReadOnly(filename As %String, leaveexisting As %Boolean = 0, Output return As %Integer) As %Boolean
{
    quit ..SetAttributes(filename,$zboolean($select(leaveexisting:+..Attributes(filename),1:0),292,7),.return)
}

/// Lets all write it, and if it is to be <var>writeonly</var> takes every other right away.
ClassMethod SetWriteable(filename As %String, writeonly As %Boolean = 1, Output return As %Integer) As %Boolean
{
    quit ..SetAttributes(filename,$zboolean($select(writeonly:0,1:+..Attributes(filename)),146,7),.return)
}

/// The time is as <code>$HOROLOG</code> has it.
ClassMethod SetFileDateModified(filename As %String, ntime As %String, utc As %Boolean = 0, Output return As %Integer) As %Boolean
{
    set seconds = (ntime-47117)*86400+$piece(ntime,",",2)
    quit ..Succeeded(##class(%Core.File).SetModified(filename,seconds*1000,utc),.return)
}

ClassMethod CreateDirectory(name As %String, Output return As %Integer) As %Boolean
{
    quit ..Succeeded(##class(%Core.File).CreateDirectory(name),.return)
}

ClassMethod CreateNewDir(directory As %String, name As %String, Output return As %Integer) As %Boolean
{
    quit ..CreateDirectory(..SubDirectoryName(directory,name),.return)
}

/// With those above it. It may be there already.
ClassMethod CreateDirectoryChain(name As %String, Output return As %Integer) As %Boolean
{
    quit ..Succeeded(##class(%Core.File).CreateDirectories(name),.return)
}

/// The name of a new empty file, by default among the system's temporary files; or the empty string.
ClassMethod TempFilename(ext As %String = "", dir As %String = "", Output return As %Integer) As %String
{
    if dir="" set dir = ##class(%Core.File).TemporaryDirectory()
    set name = ##class(%Core.File).CreateTemporary(..NormalizeDirectory(dir),$select(ext="":"",1:"."_ext))
    quit $select(..Succeeded(name,.return):name,1:"")
}

/// The name of a new empty directory among them, with a slash at its end; or the empty string.
ClassMethod TempDirectory() As %String [ Internal ]
{
    set name = ##class(%Core.File).TemporaryDirectory()_"mlite-"_$system.Encryption.ToHex($system.Encryption.GenCryptRand(8))_"/"
    quit $select(..CreateDirectory(name) && ..SetAttributes(name,448):name,1:"")
}

/// Empties a file, or makes an empty one.
ClassMethod Truncate(filename As %String, Output return As %Integer) As %Boolean
{
    quit ..Succeeded(##class(%Core.File).Truncate(filename),.return)
}

/// A name with * or ? goes to <method>ComplexDelete</method>, unless a file has that very name.
ClassMethod Delete(filename As %String, Output return As %Integer) As %Boolean
{
    if ..Succeeded(##class(%Core.File).Remove(filename),.return) quit 1
    if (return=-2) && ($translate(filename,"*?")'=filename) quit ..ComplexDelete(filename,.return)
    quit 0
}

/// Deletes the files, and none of the directories, whose names fit the last part of a pattern.
ClassMethod ComplexDelete(filename As %String, Output return As %Integer) As %Boolean
{
    set directory = ..NormalizeDirectory(..GetDirectory(filename))
    if '..Succeeded(##class(%Core.File).List(directory,.names),.return) quit 0
    for index = 1:1:names {
        set name = directory_names(index)
        continue:'##class(%Core.File).Fits(names(index),..GetFilename(filename))||..DirectoryExists(name)
        if '..Succeeded(##class(%Core.File).Remove(name),.failure) set return = failure
    }
    quit return=0
}

/// It must be empty.
ClassMethod RemoveDirectory(name As %String, Output return As %Integer) As %Boolean
{
    quit ..Succeeded(##class(%Core.File).RemoveDirectory(name),.return)
}

ClassMethod RemoveDirectoryTree(pTarget As %String) As %Boolean
{
    quit ##class(%Core.File).RemoveTree(pTarget)=0
}

/// A file that goes to another disk is copied there.
ClassMethod Rename(oldname As %String, newname As %String, Output return As %Integer) As %Boolean
{
    if ..Succeeded(##class(%Core.File).Rename(oldname,newname),.return) quit 1
    if (return'=-18) || ..DirectoryExists(oldname) quit 0
    quit ..CopyFile(oldname,newname,1,.return) && ..Delete(oldname,.return)
}

/// A new file gets the permissions of the old.
ClassMethod CopyFile(from As %String, to As %String, pDeleteBeforeCopy As %Boolean = 0, Output return As %Integer) As %Boolean
{
    if '..Exists(from,.return) quit 0
    if ..DirectoryExists(to) set to = ..SubDirectoryName(to,..GetFilename(from))
    if pDeleteBeforeCopy, ..CanonicalFilename(from)'=..CanonicalFilename(to) do ##class(%Core.File).Remove(to)
    set isNew = '..Exists(to)
    try {
        do ##class(%Core.File).Copy(from,to)
    } catch error {
        return ..Succeeded(##class(%Core.File).Caught(error),.return)
    }
    if isNew do ..SetAttributes(to,..Attributes(from)#512)
    quit 1
}

/// The target must not be there unless <var>pOverlay</var> is 1. <var>pCreated</var> counts what is made.
ClassMethod CopyDir(pSource As %String, pTarget As %String, pOverlay As %Boolean = 0, ByRef pCreated = 0, pDeleteBeforeCopy As %Boolean = 0) As %Boolean
{
    set pCreated = 0
    if (##class(%Core.File).List(pSource,.names)<0) || (pTarget="") quit 0
    set source = ..NormalizeDirectory(pSource), target = ..NormalizeDirectory(pTarget)
    // A copy inside its original would be copied in turn, without end.
    if $extract(target,1,$length(source))=source quit 0
    if ..Exists(target) {
        if 'pOverlay quit 0
    } else {
        if '..CreateDirectoryChain(target) quit 0
        set pCreated = 1
    }
    for index = 1:1:names {
        set from = source_names(index), to = target_names(index), count = 1
        if ..DirectoryExists(from) {
            set isCopied = ..CopyDir(from,to,pOverlay,.count,pDeleteBeforeCopy)
        } else {
            set isCopied = ..CopyFile(from,to,pDeleteBeforeCopy)
        }
        if 'isCopied return 0
        set pCreated = pCreated+count
    }
    quit 1
}

/// Whether both are there, and have the same bytes.
ClassMethod Compare(file1 As %String, file2 As %String) As %Boolean
{
    if ..GetFileSize(file1)'=..GetFileSize(file2) quit 0
    try {
        set first = ##class(%Core.Reader).Open(file1,"RAW"), second = ##class(%Core.Reader).Open(file2,"RAW")
        do {
            if ##class(%Core.Reader).Read(first,32000,.isAtEnd)'=##class(%Core.Reader).Read(second,32000) return 0
        } while 'isAtEnd
    } catch error {
        do ##class(%Core.File).Caught(error)
        return 0
    }
    quit 1
}

/// As bytes, or in hexadecimal if <var>type</var> is 1.
ClassMethod SHA1Hash(file As %String, type As %Integer = 0) As %String
{
    set hash = ..Hash(file,160)
    quit $select(type:$system.Encryption.ToHex(hash),1:hash)
}

/// In hexadecimal.
ClassMethod GetFileSHA256Hash(filename As %String, ByRef sc As %Status) As %String
{
    quit $system.Encryption.ToHex(..Hash(filename,256,.sc))
}

ClassMethod Hash(name As %String, bits As %Integer, Output status As %Status) As %Binary [ Internal, Private ]
{
    set file = ##class(%Stream.FileBinary).%New(), status = file.LinkToFile(name)
    if status, file.%IsNull() set status = $$$ERROR($$$FileDoesNotExist,name)
    if 'status quit ""
    quit $system.Encryption.SHAHashStream(bits,file,.status)
}

}
