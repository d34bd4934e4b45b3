Class T.Bag Extends %RegisteredObject
{
Property Names As list Of %String;
Property Counts As array Of %Integer;
Method Show()
{
    set i%Names(1) = "a", i%Names(2) = "b", i%Counts("k") = 3
    write ..Names.Count()," ",..Counts.Count()," ",..Names.GetAt(2),!
    do ..Names.Insert("c")
    write i%Names(3)," ",$order(i%Counts(""))," ",$data(i%Names(4)),!
    kill i%Names(3)
    do ..Counts.SetAt(4,"l"), ..Names.InsertAt("z",1)
    write ..Names.Size," ",..Counts.Count()," ",i%Names(3),!
}
}
