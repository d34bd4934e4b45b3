/// The names that IRIS gives a class's globals, and the making of references.
Class %Storage.Names [ Abstract ]
{

/// What comes before the D, I, S or C. A long name is cut, and ends with a checksum of what it was.
ClassMethod Standard(class As %String) As %String
{
    set package = $piece(class,".",1,*-1), name = $piece(class,".",*)
    if $length(class)>29 {
        if $length(package)>14 {
            if $length(name)>14 set name = ..Cut(name,15)
            if $length(package_name)>28 set package = ..Cut(package,29-$length(name))
        } else {
            set name = ..Cut(name,29-$length(package))
        }
    }
    quit "^"_package_"."_name
}

/// The checksum is CRC-16/ARC.
ClassMethod Cut(text As %String, width As %Integer) As %String [ Private ]
{
    set sum = 0
    for index = 1:1:$length(text) {
        set sum = $zboolean(sum,$ascii(text,index)#256,6)
        for bit = 1:1:8 set sum = $select(sum#2:$zboolean(sum\2,40961,6),1:sum\2)
    }
    set sum = $zhex(sum)
    quit $zstrip($extract(text,1,width-$length(sum)),">",".")_sum
}

/// The start of the names under USEEXTENTSET.
ClassMethod Hashed(class As %String) As %String
{
    quit "^"_..Hash($piece(class,".",1,*-1))_"."_..Hash($piece(class,".",*))
}

/// The first four digits of the CRC-32 in base 62. The first is made a letter.
ClassMethod Hash(text As %String) As %String [ Private ]
{
    set digits = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz", sum = $zcrc(text,7), hash = ""
    do {
        set hash = $extract(digits,sum#62+1)_hash, sum = sum\62
    } while sum
    quit $translate($extract(hash),"0123456789","ABCDEFGHIJ")_$extract(hash,2,4)
}

/// A reference with more subscripts, which are given as code.
ClassMethod Below(reference As %String, subscripts As %String) As %String
{
    if subscripts="" quit reference
    if $extract(reference,*)=")" quit $extract(reference,1,*-1)_","_subscripts_")"
    quit reference_"("_subscripts_")"
}

}
