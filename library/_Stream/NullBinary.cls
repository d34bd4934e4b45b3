/// A binary stream that takes any write, and stays empty.
Class %Stream.NullBinary Extends %Stream.NullCharacter
{

Parameter %ISCHARACTER = 0;

}
