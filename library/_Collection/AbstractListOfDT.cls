/// A list of literal values.
Class %Collection.AbstractListOfDT Extends %Collection.AbstractList [ Abstract ]
{

}
