/// A list of objects, at the positions from 1 up.
Class %Library.ListOfObjects Extends %Collection.AbstractListOfObj [ ClassType = serial ]
{

}
