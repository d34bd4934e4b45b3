Class T.Drug Extends %Persistent
{
Property Added As %String;
Property Name As %String;
Property Strength As %Integer [ InitialExpression = {$increment(^made)} ];
Property Leaflet As %String;
Index ByName On Name As Exact [ Data = Strength ];
Storage Default
{
<Data name="DrugDefaultData">
<Value name="1">
<Value>%%CLASSNAME</Value>
</Value>
<Value name="2">
<Value>Removed</Value>
</Value>
<Value name="3">
<Value>Strength</Value>
</Value>
<Value name="4">
<Value>Name</Value>
</Value>
</Data>
<Data name="Leaflet">
<Attribute>Leaflet</Attribute>
<Structure>node</Structure>
<Subscript>"a&amp;b"</Subscript>
</Data>
<DataLocation>^Stock("drug")</DataLocation>
<DefaultData>DrugDefaultData</DefaultData>
<IdLocation>^Stock("last")</IdLocation>
<Index name="ByName">
<Location>^Names</Location>
</Index>
<IndexLocation>^Stock("index")</IndexLocation>
<Type>%Storage.Persistent</Type>
}
}
