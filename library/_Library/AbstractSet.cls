/// What dynamic objects and arrays descend from.
Class %Library.AbstractSet Extends %RegisteredObject [ Abstract ]
{

}
