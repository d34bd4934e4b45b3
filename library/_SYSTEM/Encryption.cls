/// Hashes, keys and encodings. The evaluator itself answers Base64Encode, Base64Decode, MD5Hash, SHA1Hash, SHAHash,
/// SHA3Hash, HMACMD5, HMACSHA1, HMACSHA and HMACSHA3.
Class %SYSTEM.Encryption [ Abstract ]
{

/// Bytes from the operating system's generator of secrets.
ClassMethod GenCryptRand(Length As %Integer, RequireBestEntropy As %Boolean) As %Binary [ CodeMode = native ]
{
}

/// Eight digits from the same.
ClassMethod GenCryptToken() As %String
{
    set token = ""
    while $length(token)<8 {
        // A byte above 249 would favour the low digits.
        set byte = $ascii(..GenCryptRand(1))
        if byte<250 set token = token_(byte#10)
    }
    quit token
}

/// A key of so many bytes, made from a password with HMAC-SHA.
ClassMethod PBKDF2(Password As %Binary, Iterations As %Integer, Salt As %Binary, KeyLength As %Integer, bitlength As %Integer = 160) As %Binary [ CodeMode = native ]
{
}

/// This and the next five take all of a stream.
ClassMethod MD5HashStream(input As %Stream.Object, ByRef sc As %Status) As %Binary
{
    quit ##class(%Core.Hash).OfStream(##class(%Core.Hash).New("MD5",128),input,.sc)
}

ClassMethod SHA1HashStream(input As %Stream.Object, ByRef sc As %Status) As %Binary
{
    quit ##class(%Core.Hash).OfStream(##class(%Core.Hash).New("SHA",160),input,.sc)
}

ClassMethod SHAHashStream(bitlength As %Integer, input As %Stream.Object, ByRef sc As %Status) As %Binary
{
    quit ##class(%Core.Hash).OfStream(##class(%Core.Hash).New("SHA",bitlength),input,.sc)
}

ClassMethod SHA3HashStream(bitlength As %Integer, input As %Stream.Object, ByRef sc As %Status) As %Binary
{
    quit ##class(%Core.Hash).OfStream(##class(%Core.Hash).New("SHA3",bitlength),input,.sc)
}

ClassMethod HMACSHAStream(bitlength As %Integer, input As %Stream.Object, key As %Binary = "", ByRef sc As %Status) As %Binary
{
    quit ##class(%Core.Hash).OfStream(##class(%Core.Hash).New("SHA",bitlength,key),input,.sc)
}

ClassMethod HMACSHA3Stream(bitlength As %Integer, input As %Stream.Object, key As %Binary = "", ByRef sc As %Status) As %Binary
{
    quit ##class(%Core.Hash).OfStream(##class(%Core.Hash).New("SHA3",bitlength,key),input,.sc)
}

/// Two digits for each byte, in upper case.
ClassMethod ToHex(toEncode As %Binary = "") As %String
{
    set digits = ""
    for index = 1:1:$length(toEncode) {
        set byte = $ascii(toEncode,index)
        if byte>255 do ##class(%Core.System).Raise("<ILLEGAL VALUE>","binary data has a character above 255")
        set digits = digits_$extract($zhex(byte+256),2,3)
    }
    quit digits
}

ClassMethod FromHex(toDecode As %String = "") As %Binary
{
    if '$match(toDecode,"([0-9A-Fa-f]{2})*") do ##class(%Core.System).Raise("<ILLEGAL VALUE>","the text is not hexadecimal")
    set bytes = ""
    for index = 1:2:$length(toDecode) set bytes = bytes_$char($zhex($extract(toDecode,index,index+1)_""))
    quit bytes
}

/// The check digit that follows these digits by Luhn's rule.
ClassMethod LuhnCheckSum(text As %String) As %String
{
    if text'?.N do ##class(%Core.System).Raise("<ILLEGAL VALUE>","the text is not all digits")
    set sum = 0, digits = $reverse(text)
    for index = 1:1:$length(digits) {
        set digit = $extract(digits,index)*(index#2+1), sum = sum+(digit\10)+(digit#10)
    }
    quit -sum#10
}

/// Whether the last digit is that.
ClassMethod LuhnValidate(text As %String) As %Boolean
{
    quit (text?2.N) && (..LuhnCheckSum($extract(text,1,*-1))=$extract(text,*))
}

}
