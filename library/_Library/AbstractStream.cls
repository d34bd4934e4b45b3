/// What the old streams have besides: named attributes, which last as long as the object.
Class %Library.AbstractStream Extends %Stream.Object [ Abstract ]
{

Property Attributes As %String [ MultiDimensional ];

Property LineTerminator As %String [ InitialExpression = {$char(13,10)} ];

Method %Terminator() As %String [ Internal, Private ]
{
    quit ..LineTerminator
}

Method GetAttribute(name As %String, default As %String = "") As %String
{
    quit $get(i%Attributes(name),default)
}

Method SetAttribute(name As %String, value As %String)
{
    set i%Attributes(name) = value
}

Method IsDefinedAttribute(name As %String) As %Boolean
{
    quit $data(i%Attributes(name))#2
}

/// The name after this one, leaving out those that start with %.
Method NextAttribute(name As %String) As %String
{
    do {
        set name = $order(i%Attributes(name))
    } while $extract(name)="%"
    quit name
}

/// Tells whether it was there.
Method DeleteAttribute(name As %String) As %Boolean
{
    set wasDefined = ..IsDefinedAttribute(name)
    kill i%Attributes(name)
    quit wasDefined
}

Method SaveStream() As %Status
{
    quit ..%Save()
}

/// Takes for its contents those that <method>GetStreamId</method> named.
Method OpenStream(sid As %String) As %Status
{
    if $listget(sid,3)'="" set ..%Location = $list(sid,3)
    quit ..%LoadData($listget(sid))
}

ClassMethod DeleteStream(oid As %ObjectIdentity, concurrency As %Integer = 0) As %Status
{
    quit ..%Delete(oid)
}

}
