/// The vendor's lightest class with instances. Here it has all that a registered object has.
Class %Library.SystemBase Extends %RegisteredObject [ Abstract ]
{

}
