%GI ; Loads globals from a file in the format ZWR or GO. The file is data: nothing in it is run.
 new device,globals,header,home,isZwr,lines,nodes,problem,seen
 write !,"Global Input Utility",!
 set home=$io,device=$$input^%mliteDialogue()
 quit:device=""
 new $etrap
 set $etrap="do close^%mliteDialogue(device,home)"
 set (globals,lines,nodes)=0,problem=""
 write !!
 do:$select(device=$principal:$$askFormat(),1:$$acceptHeader()) load
 do close^%mliteDialogue(device,home)
 write:problem'="" !,"ERROR: line ",lines," of ",device," ",problem
 write:nodes !!,"Restored ",$$counted^%mliteDialogue(nodes,"node")," in ",$$counted^%mliteDialogue(globals,"global"),"."
 quit
askFormat() ; Lines that are typed have no header.
 write !
 set isZwr=$zconvert($$ask^%mliteDialogue("Format <ZWR>? "),"U")'?1"G".1"O"
 write !
 quit 1
acceptHeader() ; Shows the lines before the first node, at most two, and asks whether to go on. header is the line after.
 new at,charset,shown
 for at=1:1:3 set header=$$next() quit:$zeof!(at=3)!$$isNode(header)  set shown(at)=$$withoutReturn^%mliteDialogue(header)
 use home
 if '$data(shown),header="" set problem="is missing: the file is empty" quit 0
 write !,$get(shown(1)),!,$get(shown(2)),!
 set charset=$select($get(shown(1))["UTF-8":"UTF-8",1:"M")
 write:$data(shown)&(charset'=$zchset) "Extract CHSET ",charset," doesn't match current $ZCHSET ",$zchset,!
 set:$get(shown(2))["ZWR" isZwr=1
 write !
 set at=$$confirm^%mliteDialogue("OK <Yes>? ",1)
 write !!
 quit at
next() ; The next line of the file.
 write:device=$principal !,"> "
 quit $$line^%mliteDialogue(device,.lines)
load ; Sets nodes until the file ends, or a line is wrong. A typed list ends with an empty line.
 new isEnd,line,text
 set isEnd=0
 for  do  quit:isEnd!(problem'="")
 . if $data(header) set line=header kill header
 . else  set line=$$next()
 . set text=$zstrip(line,"<>W",$char(13))
 . if text="" use device set isEnd=$zeof!(device=$principal) quit
 . if text="**" set isEnd=1 quit
 . set:'$data(isZwr) isZwr=$$equalsAt(text)>0
 . if isZwr do loadZwr(text) quit
 . do loadGo(text,line'=$$withoutReturn^%mliteDialogue(line))
 set:'nodes&(problem="")&(device'=$principal) problem="ends the file, which has no node"
 quit
loadZwr(text) ; One line of name=value.
 new at,literal,value
 set at=$$equalsAt(text),literal=$zextract(text,at+1,$zlength(text))
 if 'at set problem="is not of the form ^name=value" quit
 if '$$matches^%mliteNames($$shape(literal),"^"_$$constant()_"$")!(literal="") set problem="has a value that is no constant" quit
 set value=$select(literal?1(1"""",1"$").E:$zwrite(literal,1),1:"")
 ; $ZWRITE takes a string of any length. A number, or a string that it would have spelled otherwise, is evaluated.
 if value="" set @("value="_literal)
 do store($zextract(text,1,at-1),value)
 quit
loadGo(name,hasReturns) ; A line with a name, and the next with its value.
 new value
 if '$$isName(name) set problem="is not the name of a global" quit
 set value=$$next()
 if $zeof,value="" set lines=lines-1,problem="names a node, but no value follows" quit
 do store(name,$select(hasReturns:$$withoutReturn^%mliteDialogue(value),1:value))
 quit
store(name,value) ; Sets a node, and shows its global's name if it is the first.
 new global
 if '$$isName(name) set problem="does not start with the name of a global" quit
 set @name=value,nodes=nodes+1,global=$zpiece(name,"(")
 quit:$data(seen(global))
 set seen(global)="",globals=globals+1
 use home
 do:device'=$principal column^%mliteDialogue(global)
 quit
isNode(text) ; Whether a line is a node in the format ZWR, and so no header.
 quit $$isName($zextract(text,1,$$equalsAt(text)-1))
isName(text) ; Whether a text is a global's name with constants for subscripts.
 quit:text="" 0
 quit $$matches^%mliteNames($$shape(text),"^\^[%A-Za-z][A-Za-z0-9]*(\("_$$constant()_"(,"_$$constant()_")*\))?$")
constant() ; A regex for the shape of numbers, strings and $CHAR of numbers, joined by _.
 new part
 set part="(("""")+|-?([0-9]+\.?[0-9]*|\.[0-9]+)(E[-+]?[0-9]+)?|(?i:\$(C|CHAR|ZCH|ZCHAR))\([0-9]+(,[0-9]+)*\))"
 quit part_"(_"_part_")*"
shape(text) ; A text with its strings emptied.
 new at,shape
 set shape=$zpiece(text,"""")
 for at=2:1:$zlength(text,"""") set shape=shape_""""_$select(at#2:$zpiece(text,"""",at),1:"")
 quit shape
equalsAt(text) ; The position, in bytes, of the first = outside quotes, or 0.
 new at
 set at=1
 for  set at=$zfind(text,"=",at) quit:'at  quit:$zlength($zextract(text,1,at-1),"""")#2
 quit $select(at:at-1,1:0)
