/// Anything that is fed.
Class Zoo.Animal Extends %RegisteredObject [ Abstract ]
{

Parameter LEGS = {2*2};

/// What the keepers call it.
/// It is on the cage.
Property Name As %String(MAXLEN = 20) [ required, InitialExpression = "none" ];

Property Diet As list Of %String;

Index ByName On (Name As Exact, Diet) [ Unique ];

Method Feed(ByRef food As %String(MAXLEN=9) = "hay", Output rest, others...) As Animal [ Private ]
{
    quit $this
}

XData Notes [ MimeType = application/json ]
{
{"a": "<b> ]]> &"}
}

Storage Default
{
<Data name="AnimalData">
<Value name="1">
<Value>Name</Value>
</Value>
</Data>
<DataLocation>^Zoo.AnimalD</DataLocation>
<Property name="Name"><Selectivity>1</Selectivity></Property>
}

}
