/// What the old binary streams descend from.
Class %Library.BinaryStream Extends %Stream.Object [ Abstract ]
{

Parameter %ISCHARACTER = 0;

}
