/// The name of a class.
Class %Dictionary.Classname Extends %Library.String
{

Parameter MAXLEN = 220;

}
