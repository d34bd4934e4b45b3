/// A node that a stored object has.
Class %Dictionary.StorageDataDefinition Extends %RegisteredObject
{

Property Name As %RawString;
Property Attribute As %RawString;
Property Structure As %RawString [ InitialExpression = "listnode" ];
Property Subscript As %RawString;

/// The properties that a list node has, each with its position as its name.
Property Values As %Compiler.Dictionary.Members [ Calculated ];

Property %Values As %RawString [ Internal, Private ];

Method ValuesGet() As %Compiler.Dictionary.Members
{
    if '$isobject(i%%Values) set i%%Values = ##class(%Compiler.Dictionary.Members).%New()
    quit i%%Values
}

ClassMethod %FromElement(document As %XML.Document, element As %Integer) As %Dictionary.StorageDataDefinition [ Internal ]
{
    set data = ..%New(), data.Name = document.%Attribute(element,"name"), children = document.%Elements(element), pointer = 0
    while $listnext(children,pointer,child) {
        set tag = document.%Tree(child,"name")
        if tag="Value" {
            set value = ##class(%Dictionary.StorageDataValueDefinition).%New()
            set value.Name = document.%Attribute(child,"name"), value.Value = document.%Text($listget(document.%Elements(child),1,child))
            do data.Values.Insert(value)
        } elseif ",Attribute,Structure,Subscript,"[(","_tag_",") {
            set $property(data,tag) = document.%Text(child)
        }
    }
    quit data
}

Method %Xml() As %String [ Internal ]
{
    set text = "<Data name="""_$zconvert(..Name,"O","XML")_""">"_$char(10)
    for tag = "Attribute","Structure","Subscript" {
        if $property($this,tag)'="" set text = text_##class(%Compiler.Dictionary.Entry).%Element(tag,$property($this,tag))
    }
    for position = 1:1:..Values.Count() {
        set value = ..Values.GetAt(position)
        set text = text_"<Value name="""_+value.Name_""">"_$char(10)_##class(%Compiler.Dictionary.Entry).%Element("Value",value.Value)_"</Value>"_$char(10)
    }
    quit text_"</Data>"_$char(10)
}

}
