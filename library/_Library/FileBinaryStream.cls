/// The old name of <class>%Stream.FileBinary</class>, with attributes.
Class %Library.FileBinaryStream Extends (%BinaryStream, %FileStreamAdaptor, %Stream.FileBinary) [ Deprecated, Inheritance = right ]
{

}
