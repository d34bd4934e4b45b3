/// A list of objects whose stored form names the class of each.
Class %Library.ListOfObjectsWithClassName Extends %ListOfObjects
{

Parameter CLASSNAMEINOID = 1;

}
