/// A dynamic object or array, which is stored as JSON.
Class %Storage.Field.Dynamic Extends %Storage.Field
{

Method DefaultStructure() As %String
{
    quit "node"
}

Method Stored(ByRef value, saved As %String, saveSet As %Storage.SaveSet) As %String
{
    quit $select($isobject(value):value.%ToJSON(),1:value)
}

Method Loaded(stored As %String)
{
    quit $select(stored="":"",1:##class(%DynamicAbstractObject).%FromJSON(stored))
}

}
