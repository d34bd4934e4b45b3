Class G.Faulty
{

ClassMethod Refuses() [ CodeMode = objectgenerator ]
{
    quit $$$ERROR($$$GeneralError,"not today")
}

ClassMethod Circles() [ CodeMode = objectgenerator ]
{
    do ##class(G.Faulty).Circles()
}

}
