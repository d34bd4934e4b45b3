/// What a property that is a <code>list Of</code> a class of objects holds.
Class %Collection.ListOfObj Extends %Collection.AbstractListOfObj
{

}
