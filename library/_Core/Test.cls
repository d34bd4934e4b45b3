/// What <class>%UnitTest.Manager</class> and <code>%ut</code> need of the evaluator.
Class %Core.Test [ Abstract ]
{

/// Tells <code>mlite test</code> of an assertion that has failed. Returns whether it is listening.
ClassMethod Fail(description As %String, values As %String) As %Boolean [ CodeMode = native ]
{
}

/// The same for a test that is skipped.
ClassMethod Skip(reason As %String) As %Boolean [ CodeMode = native ]
{
}

/// The same for the error that has just been caught.
ClassMethod NoteError() [ CodeMode = native ]
{
}

/// Writes a line to the principal device, whatever is in use or redirected.
ClassMethod Log(text As %String) [ CodeMode = native ]
{
}

/// The tests under a folder, which becomes a routine folder; or without one, all that can be found. Each is a line of
/// class, method and subfolder, with tabs between.
ClassMethod Find(folder As %String) As %String [ CodeMode = native ]
{
}

/// A value as a program would spell it.
ClassMethod Literal(value) As %String [ CodeMode = native ]
{
}

/// The same, but of a long value only a part, from the character <var>start</var>.
ClassMethod Show(value, start As %Integer = 1) As %String
{
    if $isobject(value) quit ""_value
    if (start = 1) && ($length(value) <= 80) quit ..Literal(value)
    set text = ..Literal($extract(value,start,start+59))
    if start > 1 set text = "..."_text
    if $length(value) > (start+59) set text = text_"..."
    quit text
}

/// What to say of two values that should have been equal.
ClassMethod Difference(expected, actual) As %String
{
    if ($length(expected) <= 80) && ($length(actual) <= 80) {
        quit "expected "_..Show(expected)_", got "_..Show(actual)
    }
    // Halving finds the length of their common start.
    set same = 0, most = $length(expected)
    while same < most {
        set middle = (same+most+1)\2
        if $extract(expected,1,middle) = $extract(actual,1,middle) {
            set same = middle
        } else {
            set most = middle-1
        }
    }
    set start = $select(same > 40:same-19,1:1)
    quit "expected "_..Show(expected,start)_", got "_..Show(actual,start)_", which differ at character "_(same+1)
}

}
