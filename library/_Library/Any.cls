/// Any value, or any object.
Class %Library.Any [ Abstract ]
{

}
