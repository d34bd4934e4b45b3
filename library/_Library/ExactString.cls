/// Text that an index keeps as it is.
Class %Library.ExactString Extends %String
{

Parameter COLLATION = "EXACT";

}
