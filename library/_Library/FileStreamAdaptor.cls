/// What the old file streams have besides.
Class %Library.FileStreamAdaptor Extends %AbstractStream [ Abstract, Deprecated ]
{

/// The old name of <property>%Location</property>.
Property Directory As %String [ Calculated ];

Method DirectoryGet() As %String
{
    quit ..%Location
}

Method DirectorySet(directory As %String) As %Status
{
    set ..%Location = directory
    quit $$$OK
}

}
