Class T.Right Extends (A, B) [ Inheritance = right ]
{
}
