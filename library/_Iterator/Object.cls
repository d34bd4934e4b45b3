/// A walk over a dynamic object.
Class %Iterator.Object Extends %Iterator.Array
{

}
