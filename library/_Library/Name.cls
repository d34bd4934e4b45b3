/// A person's name, as <code>Last,First</code>.
Class %Library.Name Extends %String [ SqlCategory = NAME ]
{

Parameter COLLATION = "SQLUPPER";

Parameter MAXLEN = 25;

/// How many subscripts it takes in an index.
Parameter INDEXSUBSCRIPTS = 2;

}
