%mliteNames ; Choosing names of routines or globals: by wildcards, where * is any run and ? any character, or by a range.
 quit
parse(text,choice) ; Takes apart "name", "first:last" or either with - or ' before it, which asks for removal.
 kill choice
 set choice("removes")=text?1(1"-",1"'").E
 set:choice("removes") $extract(text)=""
 set choice("first")=$piece(text,":"),choice("last")=$piece(text,":",2)
 set choice("from")=$$stem(choice("first"))
 set choice("firstRegex")=$$regex(choice("first")),choice("lastRegex")=$$regex(choice("last"))
 quit
has(choice,name) ; Whether a name is among those chosen.
 quit:choice("last")="" $$matches(name,choice("firstRegex"))
 quit:choice("from")]name 0
 quit:name']$$stem(choice("last")) 1
 quit $$matches(name,choice("lastRegex"))
stem(pattern) ; What comes before the first wildcard.
 quit $piece($translate(pattern,"?","*"),"*")
regex(pattern) ; A pattern holds nothing but wildcards and the characters of names.
 quit "^"_$$replaced^%mliteDialogue($translate(pattern,"?","."),"*",".*")_"$"
matches(name,regex) quit $regexreplace(name,regex,"")=""
