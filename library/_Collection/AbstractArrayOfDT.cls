/// An array of literal values.
Class %Collection.AbstractArrayOfDT Extends %Collection.AbstractArray [ Abstract ]
{

}
