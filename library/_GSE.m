%GSE ; Searches the values of globals for a string.
 do dialogue(0)
 quit
QUIET ; The same, with no word of the globals that lack it.
 do dialogue(1)
 quit
dialogue(isQuiet) ; Asks for globals and a string, until either is left out.
 new %ZG,device,home,name,wanted
 write !,"Global Search for Every Occurrence",!
 set home=$io,device=$$output^%mliteDialogue()
 quit:device=""
 new $etrap
 set $etrap="do close^%mliteDialogue(device,home)"
 use device
 write:device'=$principal $$now^%mliteDialogue(),!,"Global Search for Every occurrence",!
 for  use home do ^%GSEL quit:'%ZG  do  quit:wanted=""
 . set wanted=$$ask^%mliteDialogue("Find string: "),name=""
 . write !!
 . if wanted="" write !,"No string to find - no search done.",! quit
 . use device
 . for  set name=$order(%ZG(name)) quit:name=""  do search(name,wanted,isQuiet)
 do close^%mliteDialogue(device,home)
 quit
search(name,wanted,isQuiet) ; Shows the nodes of one global that have the string.
 new count,margin,matches,node
 set matches=0,node=$$first^%GSEL(name)
 for count=0:1 quit:node=""  do:@node[wanted  set node=$query(@node)
 . if 'matches do column^%mliteDialogue(name) write !
 . set matches=matches+$$occurrences^%mliteDialogue(@node,wanted)
 . write node,?15," "
 . set margin=$x
 . write @node,!
 . do underline^%mliteDialogue(@node,wanted,margin)
 . write !
 if matches write !,"Total ",matches," matches found in ",count," nodes.",! quit
 quit:isQuiet
 do column^%mliteDialogue(name)
 write !,"No matches found in ",count," nodes.",!
 quit
