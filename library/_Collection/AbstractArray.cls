/// Elements under any keys but the empty string, in the order of subscripts.
Class %Collection.AbstractArray Extends %Collection.Super [ Abstract ]
{

/// The old name of <method>IsDefined</method>.
Method Define(key As %String = "") As %Boolean [ Deprecated ]
{
    quit ..IsDefined(key)
}

/// Adds an element under a key, or replaces the one that is there.
Method SetAt(element As %RawString = "", key As %String = "") As %Status
{
    if key="" quit ..%BadKey(key)
    if (i%Size'="") && '$data(i%Data(key)) set i%Size = i%Size+1
    do ..%Put(key,element)
    quit 1
}

/// Removes the element under a key, and gives it: for an object, its OID.
Method RemoveAt(key As %String = "", Output success As %Boolean) As %RawString
{
    set success = ..IsDefined(key)
    if 'success quit ""
    set element = ..%Stored(key)
    if i%Size'="" set i%Size = i%Size-1
    do ..%Drop(key)
    quit element
}

/// Sets <code>array(key)</code> to each element of a stored array.
ClassMethod BuildValueArray(serialized As %Binary, ByRef array As %Binary) As %Status
{
    set pointer = 0
    while $listnext(serialized,pointer,pair) {
        set array($list(pair,1)) = $listget(pair,2)
    }
    quit 1
}

/// A stored array as text: each key, then its element, with a delimiter between them all.
ClassMethod LogicalToOdbc(val As %String = "", delim As %String = ",") As %String
{
    set pointer = 0, parts = ""
    while $listnext(val,pointer,pair) {
        set parts = parts_pair
    }
    quit $listtostring(parts,delim,1)
}

/// The reverse of <method>LogicalToOdbc</method>.
ClassMethod OdbcToLogical(val As %String = "", delim As %String = ",") As %String
{
    if val="" quit ""
    set serialized = ""
    for index = 1:2:$length(val,delim) {
        set serialized = serialized_..%Item($piece(val,delim,index),$piece(val,delim,index+1))
    }
    quit serialized
}

/// What an element adds to the stored form.
ClassMethod %Item(key As %String, stored As %String) As %List [ Internal, Private ]
{
    quit $listbuild($listbuild(key,stored))
}

}
