/// The current device.
Class %Library.Device [ Abstract ]
{

/// Whether READ and WRITE call labels of the device's routine in place of using it. An argument changes that, and the
/// result is the old setting. WRITE calls <code>wstr(text)</code>, <code>wchr(code)</code>, <code>wnl()</code>,
/// <code>wff()</code> and <code>wtab(column)</code>; READ calls <code>rstr(length,timeout)</code> and <code>rchr(timeout)</code>.
ClassMethod ReDirectIO(n As %Boolean) As %Boolean [ CodeMode = native ]
{
}

/// The routine that <code>USE device::"^routine"</code> has named, or the empty string.
ClassMethod GetMnemonicRoutine() As %String [ CodeMode = native ]
{
}

ClassMethod GetNullDevice() As %String
{
    quit "/dev/null"
}

}
