/// An array of objects whose stored form names the class of each.
Class %Library.ArrayOfObjectsWithClassName Extends %ArrayOfObjects
{

Parameter CLASSNAMEINOID = 1;

}
