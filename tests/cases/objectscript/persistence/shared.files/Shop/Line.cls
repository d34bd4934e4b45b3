Class Shop.Line Extends %Persistent
{
Property Product As %String;
Relationship Order As Order [ Cardinality = parent, Inverse = Lines ];
Index ProductIndex On Product;
}
