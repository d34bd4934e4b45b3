%GSEL ; Selects globals by name: %ZG("^name") is "" for each, and %ZG their number.
 kill %ZG
CALL ; Asks for names, starting with those already selected.
 new name,text
 set %ZG=0,name=""
 for  set name=$order(%ZG(name)) quit:name=""  set %ZG=%ZG+1
 for  set text=$$ask() quit:text=""  do answer(text,"Current total of ")
 quit
GD ; The dialogue of %GD, where each answer is listed and counted alone. No answer at all lists every global.
 new text
 set text=$$ask()
 do:text="" directory("*")
 for  quit:text=""  do directory(text) set text=$$ask()
 quit
directory(text) ; Lists and counts the globals that a pattern names.
 kill %ZG
 set %ZG=0
 do answer(text,"Total of ")
 quit
ask() ; The next pattern.
 new text
 write !
 set text=$$ask^%mliteDialogue("Global ^")
 write !
 quit text
answer(text,total) ; Acts on one answer, and writes the total.
 new name
 do
 . if text="?" do help quit
 . if $zconvert(text,"U")="?D" set name="" for  set name=$order(%ZG(name)) quit:name=""  do column^%mliteDialogue(name)
 . else  quit:'$$choose($piece(text,"("))
 . write !,total,$$counted^%mliteDialogue(%ZG,"global"),".",!
 quit
help write !,"name           one global; * stands for any characters, and ? or % for one",!
 write "first:last     a range of globals",!
 write "-name          takes globals out, as does 'name",!
 write "?D             lists those selected",!
 write "Enter          ends the selection",!
 quit
choose(text) ; Adds or removes the globals that a pattern names, and tells whether it was one.
 new choice,name
 set text=$regexreplace(text,"(^[-']?|:)\^","$1","G")
 if (text?.1(1"-",1"'")1"?".E)!(text[":?") do  quit 0
 . write "%GSEL-E-ILLEGALUSE Illegal use of ""?"". Only valid as 1st character when ""?D"" or ""?d""",!
 if '$$matches^%mliteNames(text,"^[-']?[%*A-Za-z][%*?A-Za-z0-9]*(:[%*A-Za-z][%*?A-Za-z0-9]*)?$")!(text="") do  quit 0
 . write "%GSEL-E-INVALIDGBL Search string either uses invalid characters or is improperly formated",!
 do parse^%mliteNames($regexreplace(text,"(?<=[%*?A-Za-z0-9])%","?","G"),.choice)
 if choice("removes") do remove(.choice) quit 1
 set name="^%"
 set:'$data(^%) name=$order(^%)
 for  quit:name=""  do  set name=$order(@name)
 . quit:$data(%ZG(name))
 . quit:'$$has^%mliteNames(.choice,$extract(name,2,99))
 . set %ZG=%ZG+1,%ZG(name)=""
 . do column^%mliteDialogue(name)
 quit 1
remove(choice) ; Takes the chosen globals out of the selection.
 new name
 set name=""
 for  set name=$order(%ZG(name)) quit:name=""  do:$$has^%mliteNames(.choice,$extract(name,2,99))
 . set %ZG=%ZG-1
 . kill %ZG(name)
 . do column^%mliteDialogue(name)
 quit
first(root) ; The first node with a value at or below a name, for the utilities that walk the selection.
 quit $select($data(@root)#2:root,1:$query(@root))
