Class Zoo.Snake
{

ClassMethod Tail()
{
#if ##class(Zoo.Snake).Tail()
    quit 1
#endif
    quit "the recursion ended"
}

}
