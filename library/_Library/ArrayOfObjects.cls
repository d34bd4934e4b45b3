/// Objects under keys.
Class %Library.ArrayOfObjects Extends %Collection.AbstractArrayOfObj [ ClassType = serial ]
{

}
