/// The name of a user.
Class %Library.Username Extends %String
{

Parameter MAXLEN = 160;

}
