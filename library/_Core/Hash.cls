/// A hash of bytes that come in parts.
Class %Core.Hash [ Abstract ]
{

/// The family is MD5, SHA or SHA3. With a key it is an HMAC.
ClassMethod New(family As %String, bits As %Integer, key As %Binary) As %Core.Hash [ CodeMode = native ]
{
}

ClassMethod Add(hash As %Core.Hash, bytes As %Binary) [ CodeMode = native ]
{
}

ClassMethod Result(hash As %Core.Hash) As %Binary [ CodeMode = native ]
{
}

/// The result for all of a stream, or the empty string if that cannot be read.
ClassMethod OfStream(hash As %Core.Hash, stream As %Stream.Object, Output status As %Status) As %Binary
{
    set status = stream.Rewind()
    while status && 'stream.AtEnd {
        do ..Add(hash,stream.Read(32000,.status))
    }
    quit $select(status:..Result(hash),1:"")
}

}
