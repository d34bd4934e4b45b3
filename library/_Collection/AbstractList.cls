/// Elements at the positions from 1 up.
Class %Collection.AbstractList Extends %Collection.Super [ Abstract ]
{

/// The position before this one. From 0 or the empty string it is the last.
Method Previous(key As %Integer = "") As %Integer
{
    quit $order(i%Data($select(key=0:"",1:key)),-1)
}

/// Adds an element at the end.
Method Insert(element As %RawString = "") As %Status
{
    set size = $order(i%Data(""),-1)+1, i%Data(size) = element, i%Size = size
    quit 1
}

/// Adds an element at a position, which may be one past the last. Those from there on move up.
Method InsertAt(element As %RawString = "", key As %Integer = "") As %Status
{
    if '..%IsPosition(key,..Count()+1) quit ..%BadKey(key)
    do ..%Shift(i%Size,-1,+key)
    set i%Size = i%Size+1
    do ..%Put(+key,element)
    quit 1
}

/// Adds the elements of another list, or of a <code>$LIST</code>, at the end.
Method InsertList(inslist As %RawString) As %Status
{
    if $isobject(inslist) {
        for position = 1:1:inslist.Count() do ..Insert(inslist.GetAt(position))
        quit 1
    }
    set pointer = 0
    while $listnext(inslist,pointer,element) {
        do ..Insert($get(element))
    }
    quit 1
}

/// Adds an element before the first that sorts after it.
Method InsertOrdered(element As %RawString) As %Status
{
    for position = 1:1:..Count() {
        if ..GetAt(position)]]element return ..InsertAt(element,position)
    }
    quit ..Insert(element)
}

/// Replaces the element at a position.
Method SetAt(element As %RawString = "", key As %Integer = "") As %Status
{
    if '..%IsPosition(key,..Count()) quit ..%BadKey(key)
    do ..%Put(+key,element)
    quit 1
}

/// Removes the element at a position, and gives it: for an object, its OID. Those after it move down.
Method RemoveAt(key As %Integer = "", Output success As %Boolean) As %RawString
{
    set success = ..%IsPosition(key,..Count())
    if 'success quit ""
    set element = ..%Stored(+key)
    do ..%Shift(key+1,1,i%Size)
    do ..%Drop(i%Size)
    set i%Size = i%Size-1
    quit element
}

/// Sets <code>array(position)</code> to each element of a stored list.
ClassMethod BuildValueArray(serialized As %Binary, ByRef array As %Binary) As %Status
{
    set pointer = 0
    for position = 1:1 {
        quit:'$listnext(serialized,pointer,element)
        set array(position) = $get(element)
    }
    quit 1
}

/// A stored list as text, with a delimiter between its elements.
ClassMethod LogicalToOdbc(val As %String = "", delim As %String = ",") As %String
{
    quit $listtostring(val,delim,1)
}

/// The reverse of <method>LogicalToOdbc</method>.
ClassMethod OdbcToLogical(val As %String = "", delim As %String = ",") As %String
{
    quit $select(val="":"",1:$listfromstring(val,delim))
}

/// A stored list as text, with an element on each line.
ClassMethod LogicalToDisplay(val As %String = "", delim As %String = {$char(13,10)}) As %String
{
    quit ..LogicalToOdbc(val,delim)
}

/// The reverse of <method>LogicalToDisplay</method>.
ClassMethod DisplayToLogical(val As %String = "", delim As %String = {$char(13,10)}) As %String
{
    quit ..OdbcToLogical(val,delim)
}

Method %Recount() As %Integer [ Internal, Private ]
{
    quit +$order(i%Data(""),-1)
}

ClassMethod %IsPosition(key, last As %Integer) As %Boolean [ Internal, Private ]
{
    quit (key>=1) && (key<=last) && (key#1=0)
}

/// Moves each element from <var>first</var> to <var>last</var> one place against the direction of the walk.
Method %Shift(first As %Integer, step As %Integer, last As %Integer) [ Internal, Private ]
{
    for position = first:step:last set i%Data(position-step) = i%Data(position)
}

/// What an element adds to the stored form.
ClassMethod %Item(key As %Integer, stored As %String) As %List [ Internal, Private ]
{
    quit $listbuild(stored)
}

}
