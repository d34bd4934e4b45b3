/// A description.
Class T.Odd Extends %RegisteredObject
{

Parameter LONG = 12345678901234567890123;

Parameter PRICE = 1.10;

Parameter SUM = {1+2};

Parameter LIVE As COSEXPRESSION = "$increment(%count)";

XData Style
{
.a {
  content: "}";
}
/* it's a comment */
.b {
}
index {
}
}

ClassMethod "two words"(Output result, ByRef Output As %String(MAXLEN = 5) = "x") As %String [ CodeMode = expression ]
{
Output_1
}

ClassMethod AMethodWhoseNameIsLongerThanALabelOne() { quit 1 }

ClassMethod AMethodWhoseNameIsLongerThanALabelTwo() { quit 2 }

}
