/// The many or the children of a relationship. Only the other side is stored.
Class %Storage.Field.Many Extends %Storage.Field
{

Method Loaded(stored As %String)
{
    quit ""
}

Method Reach(value As %RegisteredObject, saveSet As %Storage.SaveSet, owner As %Integer)
{
    // A shallow clone starts with its original's collection.
    quit:'saveSet.IsDeep||(value.Owner'=saveSet.Objects(owner))
    set key = ""
    for {
        set key = $order(value.Oref(key),1,element)
        quit:key=""
        do saveSet.Add(element)
    }
    for {
        set key = $order(value.Disconnected(key),1,element)
        quit:key=""
        if element.%IsModified() {
            do saveSet.Add(element)
        } else {
            kill value.Disconnected(key)
        }
    }
}

}
