Class T.Plain Extends %RegisteredObject
{
Property Next;
}
