/// Characters in a file that gzip has compressed.
Class %Stream.FileCharacterGzip Extends %Stream.FileCharacter
{

Parameter FILEEXT = "stream.gz";

Parameter GZIP = 1;

}
