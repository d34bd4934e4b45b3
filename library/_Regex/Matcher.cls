/// A regular expression and a text to search. The evaluator itself answers %New, Match, Locate, LookingAt,
/// ResetPosition, ReplaceAll, ReplaceFirst and SubstituteIn, and has Pattern, Text, Group, GroupCount, Start and End.
Class %Regex.Matcher Extends %RegisteredObject [ Final ]
{

Method PatternSet(pattern As %String) As %Status
{
    set ..Pattern = pattern
    quit $$$OK
}

Method TextSet(text As %String) As %Status
{
    set ..Text = text
    quit $$$OK
}

/// A matcher with the same pattern and text, at the start.
Method %ConstructClone(deep As %Integer = 0, ByRef cloned As %String, location As %String) As %Regex.Matcher
{
    quit ..%New(..Pattern,..Text)
}

}
