/// Bytes in memory. Saving it does nothing.
Class %Stream.TmpBinary Extends %Stream.TmpCharacter
{

Parameter %ISCHARACTER = 0;

}
