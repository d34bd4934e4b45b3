%GC ; Copies a global, or a part of one, to a name that has no data.
 new from,isShown
 write !,"Global copy",!!
 set isShown=$$confirm^%mliteDialogue("Show copied nodes <Yes>? ",1)
 for  write ! set from=$$ask("From global ^") quit:from=""  do copy(from,isShown)
 quit
ask(prompt) ; A global's name, with its caret, or "".
 new text
 set text=$$ask^%mliteDialogue(prompt)
 quit $select(text="":"",$extract(text)="^":text,1:"^"_text)
copy(from,isShown) ; Asks where to, and copies. An error is shown, and the dialogue goes on.
 new count,depth,node,to,$etrap
 set $etrap="write !,$piece($zstatus,"","",3,99) set $ecode="""""
 do
 . if '$data(@from) write !,"Global ",from," does not exist." quit
 . write ! set to=$$ask("To global   ^") write !
 . quit:to=""
 . if $data(@to) write !,"Global ",to," already exists." quit
 . merge @to=@from
 . set to=$name(@to),depth=$qlength(to),node=$$first^%GSEL(to)
 . for count=0:1 quit:node=""  quit:$name(@node,depth)'=to  write:isShown node,"=",$zwrite(@node),! set node=$query(@node)
 . write "Total ",count," nodes copied.",!
 quit
