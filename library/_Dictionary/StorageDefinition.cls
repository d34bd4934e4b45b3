/// A storage definition as it is written. Each property is the keyword of its name.
Class %Dictionary.StorageDefinition Extends %Compiler.Dictionary.Member
{

Parameter KIND = "Storage";

Property CounterLocation As %RawString;
Property DataLocation As %RawString;
Property DefaultData As %RawString;
Property ExtentLocation As %RawString;
Property ExtentSize As %RawString;
Property Final As %Boolean [ InitialExpression = 0 ];
Property IdExpression As %RawString;
Property IdFunction As %RawString;
Property IdLocation As %RawString;
Property IndexLocation As %RawString;
Property SqlChildSub As %RawString;
Property SqlIdExpression As %RawString;
Property SqlRowIdName As %RawString;
Property SqlRowIdProperty As %RawString;
Property SqlTableNumber As %RawString;
Property State As %RawString;
Property StreamLocation As %RawString;
Property Type As %RawString;
Property VersionLocation As %RawString;

/// The nodes that an object is stored in.
Property Data As %Compiler.Dictionary.Members;

/// The elements that have no property here, such as SQL maps. They are saved as they were.
Property %Others As %RawString [ Internal, Private ];

Method DataGet() As %Compiler.Dictionary.Members
{
    if '$isobject(i%Data) set i%Data = ##class(%Compiler.Dictionary.Members).%New()
    quit i%Data
}

/// Its keywords are elements of its body.
Method %Fill(class As %String, member As %String) [ Internal, Private ]
{
    do ##super(class,member)
    set body = $classmethod(..#VIEW,"Body",class,..#KIND,member)
    $$$ThrowOnError(##class(%XML.Document).%Parse("<Storage>"_body_"</Storage>",.document))
    set elements = document.%Elements(1), pointer = 0
    while $listnext(elements,pointer,element) {
        set tag = document.%Tree(element,"name")
        if tag="Data" {
            do ..Data.Insert(##class(%Dictionary.StorageDataDefinition).%FromElement(document,element))
        } elseif ##class(%Core.Class).Type($this,"Property",tag)="%Library.RawString" {
            set $property($this,tag) = document.%Text(element)
        } else {
            set i%%Others = i%%Others_document.%Markup(element)_$char(10)
        }
    }
}

Method %Parts() As %String [ Internal, Private ]
{
    set text = ""
    for position = 1:1:..Data.Count() set text = text_..Data.GetAt(position).%Xml()
    quit text_i%%Others
}

}
