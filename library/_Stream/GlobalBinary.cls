/// Bytes that <method>%Save</method> stores in a global.
Class %Stream.GlobalBinary Extends %Stream.GlobalCharacter
{

Parameter %ISCHARACTER = 0;

}
