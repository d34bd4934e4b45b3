%G ; Lists globals as ZWRITE does. The names here start with %, since subscripts may use the caller's variables.
 new %device,%home,%text
 set %home=$io,%device=$$output^%mliteDialogue()
 quit:%device=""
 for  write ! set %text=$$ask^%mliteDialogue("List ^") write ! quit:%text=""  do
 . if %text="?" do help quit
 . if $zconvert(%text,"U")="?D" do ^%GD quit
 . set:$extract(%text)="^" $extract(%text)=""
 . set:$extract(%text)="*" $extract(%text)="?.E"
 . do list
 do close^%mliteDialogue(%device,%home)
 quit
list ; Lists one answer. An error is shown, and the dialogue goes on.
 new $etrap
 set $etrap="use %home write !,$piece($zstatus,"","",3,99),! set $ecode="""""
 use %device
 zwrite @("^"_%text)
 use %home
 quit
help write !,"name           a global and all below it; * is every global, and ?1""A"".E those that match",!
 write "name(1,""a"")    one node; a subscript may be an expression, a range first:last, or a pattern",!
 write "name(1,*)      a node and all below it",!
 write "?D             lists the names of globals",!
 write "Enter          leaves",!
 quit
