Class T.Bad Extends T.A
{
Method Last() { quit 2 }
}
