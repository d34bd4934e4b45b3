Class T.Base Extends (%Persistent, %XML.Adaptor) [ Abstract, NoExtent ]
{
Parameter GUIDENABLED = 1;
Property Label As %String;
Property Stamp As %Integer [ SqlComputeCode = { set {*} = $increment(^stamps) }, SqlComputed, SqlComputeOnChange = (%%INSERT, %%UPDATE) ];
Index LabelIndex On Label;
}
