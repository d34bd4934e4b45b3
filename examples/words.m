words ; Lists the commonest words of standard input: mlite words.m [HOW-MANY] < FILE
 new line,count,index,word
 for  read line quit:$zeof  do
 . set line=$zstrip($zconvert(line,"L"),"*E'A",," ")
 . for index=1:1:$length(line," ") set word=$piece(line," ",index) if word'="",$increment(count(word))
 do report(.count,$select($zcmdline:+$zcmdline,1:10))
 quit
 ;
report(count,wanted) ; Subscripts are kept in order, so storing the words by count sorts them.
 new ranked,word,node
 set word="" for  set word=$order(count(word)) quit:word=""  set ranked(-count(word),word)=""
 set node="ranked" for wanted=wanted:-1:1 set node=$query(@node) quit:node=""  do
 . write $justify(-$qsubscript(node,1),4)," ",$qsubscript(node,2),!
 quit
