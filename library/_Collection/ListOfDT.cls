/// What a property that is a <code>list Of</code> a datatype holds.
Class %Collection.ListOfDT Extends %Collection.AbstractListOfDT
{

}
