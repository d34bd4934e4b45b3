Class T.Child Extends T.Kept
{
}
