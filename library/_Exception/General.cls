/// An exception for a program's own use.
Class %Exception.General Extends %Exception.AbstractException
{

}
