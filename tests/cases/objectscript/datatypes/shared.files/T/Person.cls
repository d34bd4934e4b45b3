Class T.Person Extends %RegisteredObject
{

Property Name As %String(MAXLEN = 5) [ Required ];

Property Short As %String(MAXLEN = 2, TRUNCATE = 1);

Property SSN As %String(PATTERN = "3N1""-""2N");

Property Colour As %String(DISPLAYLIST = ",Red,Green", VALUELIST = ",R,G");

Property Age As %Integer(MAXVAL = 120, MINVAL = 0);

Property Code As T.Code(MAXLEN = 4, PREFIX = "XY");

Property Marks As list Of %Integer(MAXVAL = 10);

Property Friends As array Of T.Person;

Property Notes As %ListOfDataTypes;

Property Shout As %String [ Calculated, SqlComputeCode = { if {Name}'="" { set {*} = $zconvert({Name},"U") } }, SqlComputed ];

Property Months As %Integer [ SqlComputeCode = { set {Months} = {Age}*12 }, SqlComputed, SqlComputeOnChange = Age ];

Property Initial As %String [ Calculated, SqlComputed ];

ClassMethod InitialComputation(cols As %Library.PropertyHelper) As %String
{
    quit $extract(cols.getfield("Name"))
}

Method %OnValidateObject() As %Status [ Private ]
{
    quit $select(..Name="Nemo":$$$ERROR($$$GeneralError,"nobody"),1:$$$OK)
}

}
