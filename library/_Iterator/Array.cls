/// A walk over a dynamic array, which passes over its holes.
Class %Iterator.Array Extends %Iterator.AbstractIterator
{

}
