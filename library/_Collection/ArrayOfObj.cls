/// What a property that is an <code>array Of</code> a class of objects holds.
Class %Collection.ArrayOfObj Extends %Collection.AbstractArrayOfObj
{

}
