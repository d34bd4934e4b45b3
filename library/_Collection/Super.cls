/// What lists and arrays share: elements under keys, and the walks over them.
Class %Collection.Super Extends (%RegisteredObject, %Collection.AbstractIterator) [ Abstract ]
{

/// A clone of its owner has a copy of it.
Parameter %ISPART = 1;

/// The class of the elements.
Parameter ELEMENTTYPE = "%String";

Property ElementType As %RawString [ InitialExpression = {..#ELEMENTTYPE} ];

/// Each element under its key. For an object this is its OID, or empty if it was given as a reference.
Property Data As %RawString [ MultiDimensional ];

/// How many elements there are. <code>i%Size</code> is empty once the owner has reached them as <code>i%Name(key)</code>.
Property Size As %Integer [ InitialExpression = 0, ReadOnly ];

Method SizeGet() As %Integer [ Internal ]
{
    quit ..Count()
}

/// How many elements there are.
Method Count() As %Integer
{
    if i%Size="" set i%Size = ..%Recount()
    quit i%Size
}

Method %Recount() As %Integer [ Internal, Private ]
{
    set key = ""
    for count = 0:1 {
        set key = $order(i%Data(key))
        if key="" return count
    }
}

/// Whether it is empty.
Method %IsNull() As %Boolean
{
    quit $order(i%Data(""))=""
}

/// Removes every element.
Method Clear() As %Status
{
    kill i%Data
    set i%Size = 0
    quit 1
}

/// Whether there is an element under this key.
Method IsDefined(key As %String = "") As %Boolean
{
    if key="" quit 0
    quit $data(i%Data(key))#2
}

/// The element under this key, or the empty string.
Method GetAt(key As %String = "") As %RawString
{
    if key="" quit ""
    quit $get(i%Data(key))
}

/// The key after this one. The walk starts and ends with the empty string.
Method Next(key As %String = "") As %String
{
    quit $order(i%Data(key))
}

/// The key before this one. The walk starts and ends with the empty string.
Method Previous(key As %String = "") As %String
{
    quit $order(i%Data(key),-1)
}

/// Moves <var>key</var> on as <method>Next</method> does, and gives the element there.
Method GetNext(ByRef key As %String = "") As %RawString
{
    set element = "", key = $order(i%Data(key),1,element)
    quit element
}

/// Moves <var>key</var> back as <method>Previous</method> does, and gives the element there.
Method GetPrevious(ByRef key As %String = "") As %RawString
{
    set element = "", key = ..Previous(key)
    if key'="" set element = i%Data(key)
    quit element
}

/// The first key after <var>key</var> that has this element, or the empty string.
Method Find(element As %RawString, key As %String = "") As %String
{
    for {
        set key = $order(i%Data(key),1,other)
        if (key="") || (other=element) return key
    }
}

/// The whole collection as one string, in the form in which it is stored.
Method Serialize(force As %Integer = 0) As %String
{
    set (serialized,key) = ""
    for {
        set key = $order(i%Data(key))
        quit:key=""
        set serialized = serialized_..%Item(key,..%Stored(key))
    }
    quit serialized
}

/// Replaces the elements with those of a string that <method>Serialize</method> made.
Method DeSerialize(serialized As %String = "") As %Status
{
    do ..Clear()
    set status = ..BuildValueArray(serialized,.elements)
    merge i%Data = elements
    set i%Size = ..%Recount()
    quit status
}

Method %GetSerial(force As %Integer = 0) As %String [ Private ]
{
    quit ..Serialize(force)
}

Method %SetSerial(serialized As %String) As %Status [ Private ]
{
    quit ..DeSerialize(serialized)
}

/// What stands for an element in the stored form.
Method %Stored(key As %String) As %String [ Internal, Private ]
{
    quit i%Data(key)
}

/// Gives a key its element. The key need not be in use.
Method %Put(key As %String, element As %RawString) [ Internal, Private ]
{
    set i%Data(key) = element
}

/// Takes away a key and its element.
Method %Drop(key As %String) [ Internal, Private ]
{
    kill i%Data(key)
}

ClassMethod %BadKey(key As %String) As %Status [ Internal, Private ]
{
    quit $$$ERROR($$$CollectionKeyInvalid,key)
}

}
