/// Tells whether an object has changed by comparing it with a record of what it held, so that a SET costs nothing more.
Class %Core.Snapshot [ Abstract ]
{

/// Takes the record or, if the object is said to be modified, forgets it.
ClassMethod Mark(object As %RegisteredObject, isModified As %Boolean) As %Status
{
    if 'isModified do ..Record(object,.record)
    do ##class(%Core.Object).WriteStorage(object,"%%Snapshot",.record)
    quit 1
}

/// Whether there is no record, or the object no longer agrees with it.
ClassMethod Differs(object As %RegisteredObject) As %Boolean
{
    do ##class(%Core.Object).ReadStorage(object,"%%Snapshot",.before)
    if $get(before)="" quit 1
    do ..Record(object,.now)
    if now'=before quit 1
    for index = 1:1:now {
        if now(index)'=before(index) return 1
    }
    quit 0
}

/// Adds a numbered node for each value, and for each element of a collection. It keeps no object alive.
ClassMethod Record(object As %RegisteredObject, ByRef record = 0) [ Private ]
{
    new %whole
    set name = ""
    for {
        set name = ##class(%Core.Object).NextProperty(object,name)
        quit:name=""
        continue:$extract(name,1,2)="%%"
        set value = ##class(%Core.Object).ReadStorage(object,name,.%whole), node = "%whole"
        if $isobject(value) && $parameter(value,"%ISPART") && value.%Extends("%Collection.Super") {
            if value.Count() do ..Record(value,.record)
        } elseif value'="" {
            set record($increment(record)) = name_"="_value
        }
        for {
            set node = $query(@node,1,value)
            quit:node=""
            set record($increment(record)) = name_node_"="_value
        }
    }
}

}
