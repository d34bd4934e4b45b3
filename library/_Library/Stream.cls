/// An old name for a stream of any kind.
Class %Library.Stream Extends %Stream.Object [ Abstract, Deprecated ]
{

}
