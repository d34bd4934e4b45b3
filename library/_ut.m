%ut ; Unit tests of routines, with the entry points of M-Unit. A routine folder's own %ut comes before this one.
 quit
 ;
en(%utRNAM,%utVERB,%utBREAK) ;
 do EN(%utRNAM,$get(%utVERB),$get(%utBREAK))
 quit
 ;
EN(%utRNAM,%utVERB,%utBREAK) ; Runs the tests of a routine, and of those in its XTROU table, and prints the totals.
 ; %utVERB has each test named. %utBREAK stops at the first that goes wrong.
 new %ut,%utQUEUE,%utNEXT
 do begin^%mliteUnit("")
 set %ut("PRINTS")=1,%ut("VERBOSE")=+$get(%utVERB),%ut("STOPS")=+$get(%utBREAK),(%ut("ROUTINES"),%ut("TAGS"))=0
 set %utQUEUE=1,%utQUEUE(1)=%utRNAM,%utQUEUE("SEEN",%utRNAM)=""
 for %utNEXT=1:1 quit:%utNEXT>%utQUEUE  do routine(%utQUEUE(%utNEXT)) quit:$$isStopped()
 do say($char(10)_"Ran "_$$count(%ut("ROUTINES"),"Routine")_", "_$$count(%ut("TAGS"),"Entry Tag"))
 do say("Checked "_$$count(%ut("CHK"),"test")_", with "_$$count(%ut("FAIL"),"failure")_" and encountered "_$$count(%ut("ERRN"),"error")_".")
 quit
 ;
ISUTEST() ; Whether a test is running.
 quit $get(%ut)=1
 ;
tf(value,message) ;
 do CHKTF(.value,.message)
 quit
TF(value,message) ;
 do CHKTF(.value,.message)
 quit
CHKTF(value,message) ; Checks that a value is true.
 ; An IF would change the caller's $TEST.
 do:$data(value)#2=0 FAIL("CHKTF was given no value")
 quit:$data(value)#2=0
 do:value SUCCEED
 do:'value failed(.message,"the value is false","expected a true value, got "_$$show^%mliteUnit(value))
 quit
 ;
eq(expected,actual,message) ;
 do CHKEQ($get(expected),$get(actual),.message)
 quit
EQ(expected,actual,message) ;
 do CHKEQ($get(expected),$get(actual),.message)
 quit
CHKEQ(expected,actual,message) ; Checks that two values are equal.
 do:$data(expected)*$data(actual)#2=0 FAIL("CHKEQ was not given two values")
 quit:$data(expected)*$data(actual)#2=0
 do:expected=actual SUCCEED
 do:expected'=actual failed(.message,"the values differ",$$difference^%mliteUnit(expected,actual))
 quit
 ;
fail(message) ;
 do FAIL(.message)
 quit
FAIL(message) ; Fails, and lets the test go on.
 do failed(.message,"the test called FAIL","")
 quit
 ;
succeed ;
SUCCEED ; Counts a check that has held.
 new device
 set %ut("CHK")=$get(%ut("CHK"))+1
 quit:'$get(%ut("PRINTS"))!$get(%ut("VERBOSE"))
 set device=$io use %ut("IO") write "." use device
 quit
 ;
CHKLEAKS(%utCODE,%utLOC,%utINPT) ; Runs code with only the variables of %utINPT(name), and fails for each that it adds.
 new (%ut,%utCODE,%utLOC,%utINPT,DUZ,IO,U)
 set %utNAME="" for  set %utNAME=$order(%utINPT(%utNAME)) quit:%utNAME=""  set @%utNAME=%utINPT(%utNAME)
 xecute %utCODE
 set %utNAME="%" for  do:$data(@%utNAME) leaked(%utNAME) set %utNAME=$order(@%utNAME) quit:%utNAME=""
 quit
 ;
leaked(name) ;
 quit:$extract(name,1,3)="%ut"!$data(%utINPT(name))!(",DUZ,IO,U,"[(","_name_","))
 do FAIL($get(%utLOC)_" leaves the variable "_name)
 quit
 ;
failed(message,default,values) ;
 new text
 set text=$select($get(message)="":default,1:message)
 set %ut("CHK")=$get(%ut("CHK"))+1,%ut("FAIL")=$get(%ut("FAIL"))+1
 ; EN keeps its own count, even inside a test that mlite test is running.
 quit:$select($get(%ut("PRINTS")):0,1:$$tell^%mliteUnit(text,values))
 do complain(text_$select(values="":"",1:": "_values))
 quit
 ;
complain(text) ;
 set:$get(%ut("NAME"))'="" text=%ut("NAME")_" - "_text
 set:$get(%ut("ENT"))'="" text=%ut("ENT")_" - "_text
 do say(text)
 quit
 ;
say(text) ; On a line of its own.
 new device
 set device=$io
 use $get(%ut("IO"),$principal) write:$x ! write text,! use device
 quit
 ;
count(number,noun) ;
 quit number_" "_noun_$select(number=1:"",1:"s")
 ;
isStopped() ;
 quit %ut("STOPS")&(%ut("FAIL")+%ut("ERRN"))
 ;
routine(%utROU) ; The variables of whatever is on the stack while a test runs start with %ut.
 new %utTESTS,%utNUMBER
 if $text(+1^@%utROU)="" do say("Referenced routine "_%utROU_" not found.") quit
 set %ut("ROUTINES")=%ut("ROUTINES")+1
 do outline(%utROU,.%utTESTS,.%utQUEUE)
 do fixture("STARTUP")
 for %utNUMBER=1:1:%utTESTS quit:$$isStopped()  do test(%utTESTS(%utNUMBER),%utTESTS(%utNUMBER,"NAME"))
 do fixture("SHUTDOWN")
 quit
 ;
test(%utLABEL,%utTITLE) ;
 new %utWRONG
 set %utWRONG=%ut("FAIL")+%ut("ERRN"),%ut("TAGS")=%ut("TAGS")+1
 do fixture("SETUP"),attempt(%utLABEL,%utTITLE),fixture("TEARDOWN")
 quit:'%ut("VERBOSE")
 set %ut("ENT")=%utLABEL_"^"_%utROU,%ut("NAME")=%utTITLE
 do complain($select(%ut("FAIL")+%ut("ERRN")=%utWRONG:"[OK]",1:"[FAIL]"))
 quit
 ;
fixture(%utLABEL) ;
 do:$text(@%utLABEL^@%utROU)'="" attempt(%utLABEL,"")
 quit
 ;
attempt(%utLABEL,%utTITLE) ;
 new $etrap,$estack
 set $etrap="quit:$estack  do caught^%ut"
 set %ut("ENT")=%utLABEL_"^"_%utROU,%ut("NAME")=%utTITLE
 do @%ut("ENT")
 quit
 ;
caught ;
 set %ut("CHK")=%ut("CHK")+1,%ut("ERRN")=%ut("ERRN")+1,$ecode=""
 do complain("Error: "_$zstatus)
 quit
 ;
outline(routine,tests,queue) ; Lists a routine's tests, and queues the routines of its XTROU.
 new chosen,label,line,mark,number,rest
 set tests=0,chosen=0
 for number=1:1 set line=$translate($text(+number^@routine),$char(9)," ") quit:line=""  do
 . set label=$piece($piece($piece(line," "),";"),"()"),rest=$piece(line,";",2,$length(line))
 . quit:label=""!($translate($piece(line,";")," ()")'=label)
 . for  quit:rest=""!(" ;"'[$extract(rest))  set $extract(rest)=""
 . set mark=$translate($extract(rest,1,5),"tes","TES")
 . quit:mark'="@TEST"&(mark'="!TEST")
 . if mark="!TEST",'chosen kill tests set tests=0,chosen=1
 . do:mark="!TEST"!'chosen add(.tests,label,$extract(rest,6,$length(rest)))
 if 'chosen for number=1:1 set line=$text(XTENT+number^@routine) quit:$piece(line,";",3)=""  do add(.tests,$piece(line,";",3),$piece(line,";",4))
 for number=1:1 set line=$text(XTROU+number^@routine) quit:$piece(line,";",3)=""  do add(.queue,$piece(line,";",3),"")
 quit
 ;
add(list,entry,title) ; Unless it is there.
 set entry=$translate(entry," ")
 quit:entry=""  quit:$data(list("SEEN",entry))
 for  quit:title=""!(" -"'[$extract(title))  set $extract(title)=""
 set list=list+1,list(list)=entry,list(list,"NAME")=title,list("SEEN",entry)=""
 quit
