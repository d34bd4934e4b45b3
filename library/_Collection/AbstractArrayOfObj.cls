/// An array of objects.
Class %Collection.AbstractArrayOfObj Extends (%Collection.AbstractArray, %Collection.References) [ Abstract, Inheritance = right ]
{

}
