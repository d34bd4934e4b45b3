%TRIM ; Removes blanks and tabs, or other characters, from the ends of a string. Run alone, it filters its input.
 new line for  read line quit:$zeof  write $$FUNC(line),!
 quit
FUNC(text,characters) quit $translate(text,$get(characters,$char(9,32)),"","B")
L(text,characters) quit $translate(text,$get(characters,$char(9,32)),"","L")
R(text,characters) quit $translate(text,$get(characters,$char(9,32)),"","R")
