/// This process. A method that takes a process's id works on no other.
Class %SYSTEM.Process [ Abstract ]
{

/// <code>$ZDIRECTORY</code>. An argument changes it, and the result is the old one.
ClassMethod CurrentDirectory(dir As %String = "") As %String
{
    set old = $zdirectory
    if dir="" quit old
    if '##class(%File).DirectoryExists(dir) do ##class(%Core.System).Raise("<DIRECTORY>",dir)
    set $zdirectory = dir
    quit old
}

/// Whether a READ past the end sets <code>$ZEOF</code> to -1 and is no error. An argument changes that, and the result
/// is the old setting.
ClassMethod SetZEOF(switch As %Boolean) As %Boolean [ CodeMode = native ]
{
}

/// For a routine that a READ is redirected to: what <code>$TEST</code> is after that READ.
ClassMethod IODollarTest(flag As %Boolean) [ CodeMode = native ]
{
}

/// The milliseconds spent in the system and in the program, with a comma between.
ClassMethod GetCPUTime() As %String [ CodeMode = native ]
{
}

/// The state of <code>$RANDOM</code>. An argument changes it, and the result is the old one.
ClassMethod RandomSeed(seed As %Integer) As %Integer [ CodeMode = native ]
{
}

/// Halts with an exit status.
ClassMethod Terminate(pid As %Integer = "", ExitStatus As %Integer = 1)
{
    do ..RequireOwn(pid), ##class(%Core.System).Halt(ExitStatus)
}

ClassMethod NameSpace(pid As %Integer = "") As %String
{
    do ..RequireOwn(pid)
    quit $namespace
}

ClassMethod CurrentDevice(pid As %Integer = "") As %String
{
    do ..RequireOwn(pid)
    quit $io
}

ClassMethod RequireOwn(pid As %Integer) [ Private ]
{
    if pid'="", pid'=$job do ##class(%Core.System).Refuse("$SYSTEM.Process for another process")
}

/// <code>$USERNAME</code>.
ClassMethod UserName(pid As %Integer = "") As %String
{
    do ..RequireOwn(pid)
    quit $username
}

}
