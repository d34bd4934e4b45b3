Class T.Bed Extends (%Persistent, %Populate)
{
Property Label As %String(POPORDER = 2, POPSPEC = ".MakeLabel()");
Property Name As %String [ Required ];
Property Floor As %Integer(MAXVAL = 5, MINVAL = 3);
Property Kind As %String(VALUELIST = ",new,old");
Property Fixed As %String [ InitialExpression = "as is" ];
Property Ward As T.Ward;
Property Place As T.Place;
Property Colours As list Of %String(POPSPEC = "Color():3");
Property IsDone As %Boolean;
Method MakeLabel() { quit "#"_..Floor }
Method OnPopulate() As %Status { set ..IsDone = 1 quit $$$OK }
}
