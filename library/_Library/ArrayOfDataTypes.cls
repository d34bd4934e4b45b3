/// Literal values under keys.
Class %Library.ArrayOfDataTypes Extends %Collection.AbstractArrayOfDT [ ClassType = serial ]
{

}
