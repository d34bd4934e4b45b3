%GO ; Writes globals to a file, in the format ZWR or GO, after two lines of header.
 new %ZG,device,home,isZwr,label,name,nodes
 write !,"Global Output Utility",!
 do ^%GSEL
 write:'%ZG !,"No globals selected"
 quit:'%ZG
 write ! set label=$$ask^%mliteDialogue("Header Label: ") write !
 set:label="" label="%GO Global Output Utility"
 write ! set isZwr=$zconvert($$ask^%mliteDialogue("Output Format: GO or ZWR: "),"U")'?1"G".1"O" write !
 set home=$io,device=$$output^%mliteDialogue()
 quit:device=""
 new $etrap
 set $etrap="do close^%mliteDialogue(device,home)"
 write !!
 use device
 write label,$select($zchset="M":"",1:" UTF-8"),!
 write "GT.M ",$$now^%mliteDialogue(),$select(isZwr:" ZWR",1:""),!
 set name="",nodes=0
 for  set name=$order(%ZG(name)) quit:name=""  do
 . use home do column^%mliteDialogue(name)
 . use device write:$x !
 . set nodes=nodes+$$copy(name,isZwr)
 write !!
 do close^%mliteDialogue(device,home)
 write !!,"Total of ",$$counted^%mliteDialogue(nodes,"node")," in ",$$counted^%mliteDialogue(%ZG,"global"),".",!!
 quit
copy(name,isZwr) ; Writes one global, and gives the number of its nodes.
 new count,node
 set node=$$first^%GSEL(name)
 for count=0:1 quit:node=""  do  set node=$query(@node)
 . if isZwr write node,"=",$zwrite(@node),! quit
 . write node,!,@node,!
 quit count
