Class Shop.Order Extends %Persistent
{
Property Note As %String;
Relationship Lines As Line [ Cardinality = children, Inverse = Order ];
Relationship Customer As Customer [ Cardinality = one, Inverse = Orders ];
Index CustomerIndex On Customer;
}
