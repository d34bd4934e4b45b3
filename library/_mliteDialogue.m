%mliteDialogue ; What the utilities' dialogues share: questions, lists of names, and opening the device that is named.
 quit
ask(prompt,atEnd) ; The answer to a prompt. Once the input has ended it is atEnd, so that no dialogue goes on for ever.
 new answer
 write prompt
 quit:$zeof $get(atEnd)
 read answer
 quit $select($zeof&(answer=""):$get(atEnd),1:answer)
confirm(prompt,default) ; Whether the answer is yes.
 new answer
 set answer=$zconvert($extract($$ask(prompt)),"U")
 quit $select(default:answer'="N",1:answer="Y")
column(name) ; Writes a name in the next column of ten.
 write:$x>70 !
 write name,?$x\10+1*10
 quit
counted(count,noun) ; "1 node" or "2 nodes".
 quit count_" "_noun_$select(count=1:"",1:"s")
now() ; The date and time, for the head of a file.
 quit $zdate($horolog,"DD-MON-YEAR 24:60:SS")
output() ; Asks for a device to write to, and opens it. Gives "" if the user leaves.
 new device,reason
 for  do  quit:$data(device)
 . write !
 . set device=$$ask("Output device: <terminal>: ","^")
 . if device="" set device=$principal write ! quit
 . if device="^" set device="" write ! quit
 . if device="?" write !!!,"Name a file to write, press Enter for the screen, or type ^ to leave.",! kill device quit
 . write !
 . if '$$open(device,1,.reason) write "  no such device" kill device
 quit device
input() ; The same for a device to read.
 new device,reason
 for  do  quit:$data(device)
 . write !
 . set device=$$ask("Input device: <terminal>: ","^")
 . if device="" set device=$principal quit
 . if device="^" set device="" write ! quit
 . if device="?" write !!,"Name a file to read, press Enter to type its lines, or type ^ to leave.",! kill device quit
 . if '$$open(device,0,.reason) write !,reason,! kill device
 quit device
open(file,isOutput,reason) ; Whether a file could be opened. The lack of a permission is an error for the caller.
 quit:file=$principal 1
 new $etrap
 set $etrap="quit:$zstatus[""-RESTRICTEDOP,""  set reason=$piece($zstatus,"","",4,99),$extract(reason)="""",$ecode="""" quit 0"
 if isOutput open file:(newversion:stream:nowrap) quit 1
 ; Read as UTF-8, a form feed or a Unicode separator in the data would end a line.
 open file:(readonly:stream:nowrap:recordsize=1048576:chset="M")
 quit 1
close(device,home) ; Ends the use of a device.
 close:(device'=$principal)&(device'="") device
 use home
 quit
line(file,number) ; The next line, counted in number, without a byte order mark. The file is left as the current device.
 new encoding,mark,text
 use file
 quit:$zeof ""
 read text
 set number=$get(number)+1
 quit:number>1 text
 quit:$zextract(text,1,3)=$zchar(239,187,191) $zextract(text,4,$zlength(text))
 ; A file in UTF-16, or one whose lines end with a carriage return alone, is read again as text.
 set mark=$zextract(text,1,2)
 set encoding=$select(mark=$zchar(255,254):"UTF-16",mark=$zchar(254,255):"UTF-16",$$withoutReturn(text)[$char(13):"UTF-8",1:"")
 if encoding'="",$zchset'="M",file'=$principal do
 . close file
 . open file:(readonly:stream:nowrap:recordsize=1048576:chset=encoding)
 . use file read text
 quit text
withoutReturn(text) ; A line without the carriage return that Windows ends it with.
 quit $select($zextract(text,$zlength(text))=$char(13):$zextract(text,1,$zlength(text)-1),1:text)
occurrences(text,wanted) ; How often a string stands in a text.
 quit $length(text,wanted)-1
replaced(text,old,new) ; The text with each occurrence replaced.
 new at,result
 set result=$piece(text,old)
 for at=2:1:$length(text,old) set result=result_new_$piece(text,old,at)
 quit result
underline(text,wanted,margin) ; Writes carets below each occurrence in a text that was written at the margin.
 new at
 set at=1
 for  set at=$find(text,wanted,at) quit:'at  write ?margin+at-1-$length(wanted),$translate($justify("",$length(wanted))," ","^")
 quit
