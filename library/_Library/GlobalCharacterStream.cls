/// The old name of <class>%Stream.GlobalCharacter</class>, with attributes.
Class %Library.GlobalCharacterStream Extends (%CharacterStream, %AbstractStream, %Stream.GlobalCharacter) [ Deprecated, Inheritance = right ]
{

}
