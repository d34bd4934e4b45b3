/// What the old character streams descend from.
Class %Library.CharacterStream Extends %Stream.Object [ Abstract ]
{

}
