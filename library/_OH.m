%OH ; Converts %OH from octal to hexadecimal.
 set %OH=$$FUNC(%OH)
 quit
INT ; Asks for the number.
 read !,"Octal: ",%OH
 set %OH=$$FUNC(%OH)
 write:%OH="" !,"Input must be an octal number"
 quit
FUNC(octal) ; The same as a function, which gives "" for what is not octal.
 quit:$translate($get(octal),"01234567")'="" ""
 quit $$convert^%mliteRadix($get(octal),8,16)
