Class Model.Letter Extends (%RegisteredObject, %JSON.Adaptor)
{

Property Text As %Stream.GlobalCharacter [ Required ];

Property Picture As %Stream.GlobalBinary;

Property Note As %String(%JSONIGNORENULL = 1);

Property Weight As %Double;

Property Marks As %ListOfDataTypes;

Property Length As %Integer [ Calculated ];

Method LengthGet() As %Integer
{
    quit ..Text.Size
}

}
