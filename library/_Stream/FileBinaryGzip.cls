/// Bytes in a file that gzip has compressed. Its size is that of the bytes themselves.
Class %Stream.FileBinaryGzip Extends %Stream.FileBinary
{

Parameter FILEEXT = "stream.gz";

Parameter GZIP = 1;

}
