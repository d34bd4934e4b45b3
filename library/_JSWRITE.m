%JSWRITE(%name,%extent,%option) ; Writes each node below a variable as a JSON object; with no name, of every local.
 ; The extent is * for the nodes below the name, or # for all that follow it; in [ ] the objects make one array.
 ; The option noglvname leaves out the variable's own name. The names here start with %, to hide none of the caller's.
 new %count,%isArray
 set %name=$get(%name),%extent=$select($get(%extent)="":"*",1:%extent),%isArray=%extent["[",%count=0
 do
 . if %extent'?1(1"*",1"#",1"[*]",1"[#]") do  quit
 . . write "%JSWRITE-E-ILLEGALEXPR2. Illegal second expression--",%extent,". Specify *, #, [*], or [#]."
 . write:%isArray "["
 . if %name'="" do variable($name(@%name))
 . else  set %name="%" for  do:$data(@%name)>1 variable(%name) set %name=$order(@%name) quit:%name=""
 . write:%isArray "]"
 . write:%name="" !
 quit
STDIN ; Writes one array of the lines of ZWRITE that it reads. With the argument singlesub, a subscript that comes again starts an object.
 new %count,%isArray,%option,at,first,line,name,value
 set %count=0,%isArray=1
 write "["
 for  read line quit:$zeof  set at=$$equalsAt^%GI(line) do:at
 . set name=$zextract(line,1,at-1),value=$zwrite($zextract(line,at+1,$zlength(line)),1)
 . if $zcmdline'="singlesub" do object(name,value) quit
 . set name=$qsubscript(name,1)
 . if '$data(first) set first=name write "{"
 . else  write:name=first "},",!,"{" write:name'=first ","
 . write $$string(name),":",$$value(value)
 write:$data(first) "}"
 write "]",!
 quit
variable(%root) ; Writes the nodes of one variable.
 new %node
 set %node=%root
 for  set %node=$query(@%node) quit:%node=""  quit:(%extent["*")&($name(@%node,$qlength(%root))'=%root)  do object(%node,@%node)
 quit
object(node,value) ; Writes one node, with an object for each subscript.
 new at,first
 write:%count $select(%isArray:",",1:""),!
 set %count=%count+1,first=$get(%option)="noglvname"
 for at=first:1:$qlength(node) write "{",$$string($qsubscript(node,at)),":"
 write $$value(value),$translate($justify("",$qlength(node)+1-first)," ","}")
 quit
value(value) ; A canonical number is a number, with the zero that JSON wants before a point.
 quit:value'=+$select(value?.1"-".N.1".".N&($length(value)<48):value,1:0) $$string(value)
 quit $select(value?1".".N:0_value,value?1"-.".N:"-0"_-value,1:value)
string(text) ; A string of JSON.
 new code
 set text=$$replaced^%mliteDialogue($$replaced^%mliteDialogue(text,"\","\\"),"""","\""")
 for code=0:1:31 set:text[$char(code) text=$$replaced^%mliteDialogue(text,$char(code),"\u"_$$FUNC^%DH(code,4))
 quit """"_text_""""
