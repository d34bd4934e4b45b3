Class T.Kept Extends %Persistent
{
Property A;
Property B;
Index Both On (A, B As Exact);
Storage Default
{
<DataLocation>^kept</DataLocation>
}
}
