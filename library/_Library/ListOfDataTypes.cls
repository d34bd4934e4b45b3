/// A list of literal values, at the positions from 1 up.
Class %Library.ListOfDataTypes Extends %Collection.AbstractListOfDT [ ClassType = serial ]
{

/// The first position that has this element, or the empty string. Unlike in other collections, <var>key</var> itself counts.
Method Find(element As %String, key As %Integer = "") As %String
{
    quit ##super(element,key-1)
}

}
