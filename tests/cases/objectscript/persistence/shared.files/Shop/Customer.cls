Class Shop.Customer Extends %Persistent
{
Property Name As %String;
Relationship Orders As Order [ Cardinality = many, Inverse = Customer ];
}
