/// Marks a class whose elements are walked with <code>Next</code>, <code>GetNext</code> and <code>GetAt</code>.
Class %Collection.AbstractIterator [ Abstract ]
{

}
