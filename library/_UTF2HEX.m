%UTF2HEX ; Sets %U to the bytes of %S in hexadecimal.
 set %U=$$FUNC(%S)
 quit
INT ; Asks for the string.
 new text
 read !,"String: ",text
 set %U=$$FUNC(text)
 quit
FUNC(text) ; The same as a function.
 new at,byte,hex
 set hex=""
 for at=1:1:$zlength(text) set byte=$zascii(text,at),hex=hex_$$digit^%mliteRadix(byte\16)_$$digit^%mliteRadix(byte#16)
 quit hex
