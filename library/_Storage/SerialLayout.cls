/// The layout of a serial class, whose state is node 1.
Class %Storage.SerialLayout Extends %Storage.Layout
{

Method %OnNew(class As %String) As %Status [ Private ]
{
    do ..Start(class), ..AddNode("%%State","")
    set pointer = 0
    while $listnext(..Chain,pointer,ancestor) {
        do ..ReadBlock(ancestor,.block)
        if $data(block("State"),name) && (name'="") && $data(i%NodeNumbers(name),node) merge i%Nodes(1) = i%Nodes(node)
        set ..StreamLocation = $get(block("StreamLocation"),##class(%Storage.Names).Standard(ancestor)_"S")
        set names = ..Unplaced(ancestor), namePointer = 0
        while $listnext(names,namePointer,name) { do ..Append(1,name) }
    }
    if $parameter(class,"SERIALDELIMITER")'="" do ..Refuse("SERIALDELIMITER is not supported")
    quit $$$OK
}

/// Whether a state has nothing but empty values.
Method IsNull(state As %List) As %Boolean
{
    do ..Unpack(1,state,.row)
    set name = ""
    for {
        set name = $order(row(name),1,value)
        if name="" return 1
        continue:(value="")||'$data(i%Fields(name),field)
        if ($classname(field)'="%Storage.Field.Serial") || 'field.TypeLayout().IsNull(value) return 0
    }
}

}
