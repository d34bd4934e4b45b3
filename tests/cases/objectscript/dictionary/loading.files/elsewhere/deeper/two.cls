Class Far.Broken
{

ClassMethod Run()
{
    set = 1
}

}
