/// The old name of <class>%Stream.GlobalBinary</class>, with attributes.
Class %Library.GlobalBinaryStream Extends (%BinaryStream, %AbstractStream, %Stream.GlobalBinary) [ Deprecated, Inheritance = right ]
{

}
