/// Bytes from a member of a dynamic object or array. It can only be read.
Class %Stream.DynamicBinary Extends %Stream.DynamicCharacter
{

Parameter %ISCHARACTER = 0;

}
