/// The old name of <class>%Stream.FileCharacter</class>, with attributes.
Class %Library.FileCharacterStream Extends (%CharacterStream, %FileStreamAdaptor, %Stream.FileCharacter) [ Deprecated, Inheritance = right ]
{

}
