/// What a property that is an <code>array Of</code> a datatype holds.
Class %Collection.ArrayOfDT Extends %Collection.AbstractArrayOfDT
{

}
