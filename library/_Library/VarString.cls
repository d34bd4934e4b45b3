/// Text of any length.
Class %Library.VarString Extends %String
{

Parameter MAXLEN = "";

}
