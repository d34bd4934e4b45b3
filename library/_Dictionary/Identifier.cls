/// The name of a member.
Class %Dictionary.Identifier Extends %Library.String
{

Parameter MAXLEN = 180;

}
