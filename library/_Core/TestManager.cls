/// The manager that <code>mlite test</code> gives a test class. It passes on what the other would print and store.
Class %Core.TestManager Extends %UnitTest.Manager
{

/// A manager for the test class in a folder.
ClassMethod Create(folder As %String) As %Core.TestManager
{
    set manager = ..%New()
    set manager.CurrentDir = folder
    quit manager
}

Method LogAssert(success, action, description, extra, location)
{
    if success = 2 {
        do ##class(%Core.Test).Skip($get(description))
    } elseif 'success {
        do ##class(%Core.Test).Fail($get(description),$get(extra))
    }
}

Method LogException(exception As %Exception.AbstractException, action As %String) [ Internal ]
{
    do ##class(%Core.Test).NoteError()
}

Method LogMessage(message, location)
{
    do ##class(%Core.Test).Log($get(message))
}

}
