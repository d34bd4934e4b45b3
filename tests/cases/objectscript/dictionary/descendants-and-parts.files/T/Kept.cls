Class T.Kept Extends %Persistent
{
Parameter LIMIT = 1;
Property A;
Property B;
Index Both On (A, B As Exact);
Storage Default
{
<DataLocation>^kept</DataLocation>
}
}
